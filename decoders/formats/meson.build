format_sources = []
foreach name : ['csv', 'dbf', 'dbisam', 'fdb', 'palmdb', 'paradox']
  subdir(name)
endforeach
units += {'formats': format_sources}
