// sqlite-legacy describe

#include "ext/frontends/command/commands.h"
#include "ext/frontends/command/description.h"
#include "ext/frontends/structure/surprises.h"
#include "ext/frontends/support/output.h"
#include "ext/frontends/support/text.h"

namespace frontend {

void describe(const Request& request, Notes& notes) {
  Database database(":memory:");
  Attached attached(database, request.options);
  attach_all(request, attached);
  attached.choose(request.tables, request.excluded);
  report_entries(attached, notes);
  Description description;
  {
    const Progress progress;
    description.application = application_of(request, database, attached, true, notes);
    for (const Entry& entry : attached.entries()) {
      if (entry.error) {
        continue;
      }
      const AppTable& table = description.application.tables[description.tables.size()];
      Description::Table& facts =
          description.tables.emplace_back(Description::Table{entry.path, entry.dialect});
      try {
        Query count(database,
                    "SELECT count(*) FROM " + entry.schema + '.' + enclosed(table.name, '"'));
        facts.rows = count.step() ? count.row()[0].integer : 0;
        facts.surprises = surprises_in(database, description.application, table);
      } catch (const SourceError& error) {
        report_unreadable(table.name, error, notes);
      }
    }
  }
  Output out;
  out.pending = request.json ? description.as_json() : description.as_text();
  out.close();
}

}  // namespace frontend
