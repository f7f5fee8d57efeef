/* Links the static library, runs its argument, and prints the first column. */
#include <sqlite_legacy.h>
#include <stdio.h>

static int print(void* unused, int count, char** values, char** names) {
  return puts(values[0]) < 0;
}

int main(int count, char** arguments) {
  sqlite3* db = NULL;
  sqlite3_auto_extension((void (*)(void))sqlite3_legacy_init);
  sqlite3_open(":memory:", &db);
  const int code = sqlite3_exec(db, arguments[1], print, NULL, NULL);
  sqlite3_close(db);
  return code;
}
