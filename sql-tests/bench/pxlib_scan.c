/* usage: pxlib_scan TABLE. Has pxlib decode every value, and prints how many are not NULL. */
#include <paradox.h>
#include <stdio.h>
#include <stdlib.h>

int main(int count, char** arguments) {
  pxdoc_t* table = PX_new();
  if (count < 2 || PX_open_file(table, arguments[1]) < 0) {
    return 1;
  }
  const pxfield_t* fields = PX_get_fields(table);
  long values = 0;
  for (int row = 0; row < PX_get_num_records(table); ++row) {
    pxval_t** cells = PX_retrieve_record(table, row);
    for (int field = 0; field < PX_get_num_fields(table); ++field) {
      values += !cells[field]->isnull;
      if (fields[field].px_ftype == pxfAlpha && !cells[field]->isnull) {
        free(cells[field]->value.str.val);
      }
      free(cells[field]);
    }
    free(cells);
  }
  printf("%ld\n", values);
  return 0;
}
