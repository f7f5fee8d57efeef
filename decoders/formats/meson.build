format_sources = []
foreach name : ['dbf', 'dbisam', 'fdb', 'palmdb', 'paradox']
  subdir(name)
endforeach
units += {'formats': format_sources}
