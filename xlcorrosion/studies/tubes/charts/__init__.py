from xlcorrosion.studies.tubes.charts.walls import charts as charts
