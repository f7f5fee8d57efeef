format_sources += files('column_reading.cpp', 'format.cpp', 'layout.cpp', 'records.cpp', 'spellings.cpp')
