/* Python links to these, which SQLite's recommended options leave out. The extension does not see
 * them: its table of routines has none. */
const char* sqlite3_column_decltype(void) { return 0; }
void sqlite3_progress_handler(void) {}
int sqlite3_enable_shared_cache(void) { return 1; }
