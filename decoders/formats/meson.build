format_sources = []
foreach name : ['dbf', 'dbisam', 'fdb', 'palmdb']
  subdir(name)
endforeach
units += {'formats': format_sources}
