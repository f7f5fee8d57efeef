// The encodings that the page offers, by where they are met.

export const ENCODINGS = {
  Unicode: ['utf-8'],
  'Western Europe and the Americas': ['windows-1252', 'cp850', 'cp437', 'cp860', 'cp861', 'cp863', 'cp865',
    'iso-8859-1', 'iso-8859-15', 'macintosh', 'palm'],
  'Central Europe and the Baltic': ['windows-1250', 'cp852', 'iso-8859-2', 'mazovia', 'kamenicky', 'windows-1257', 'cp775'],
  Cyrillic: ['windows-1251', 'cp866', 'koi8-r', 'iso-8859-5'],
  Greek: ['windows-1253', 'cp737'],
  Turkish: ['windows-1254', 'cp857'],
  Hebrew: ['windows-1255', 'cp862'],
  Arabic: ['windows-1256'],
  'Thai and Vietnamese': ['windows-874', 'windows-1258'],
  Chinese: ['gbk', 'gb18030', 'big5'],
  Japanese: ['shift_jis', 'euc-jp'],
  Korean: ['euc-kr'],
};
