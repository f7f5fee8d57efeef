#include "decoders/formats/dbf/owners/checked_table.h"

#include "decoders/formats/dbf/index/open_index.h"
#include "decoders/formats/dbf/owners/ownership.h"
#include "decoders/formats/dbf/read/container.h"
#include "decoders/system/paths.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {
namespace {

void check_index(const FoundIndex& found, const KeyScope& scope, Records records,
                 const Report& report) {
  try {
    OpenIndex index(found, file_source(found.path, ReadAccess().for_jumps())->open(), nullptr,
                    scope);
    index.verify(records);
    for (const OpenIndex::KeptTag& tag : index.tags()) {
      if (tag.verdict.state == TagVerdict::State::faulty) {
        say(report, Severity::warning, tag.title, ' ', tag.verdict.reason,
            "; queries do not use it, but the table's own program does; legacy_reindex rebuilds "
            "it");
      } else if (tag.verdict.needs_program) {
        say(report, Severity::warning, tag.title, " cannot be checked: ", tag.verdict.reason,
            kByProgram.words);
      }
    }
  } catch (const Error& error) {
    if (error.fault() != Fault::unsupported) {
      say(report, Severity::warning, "the index ", file_name_of(found.path),
          error.fault() == Fault::damaged ? " is damaged: " : " cannot be read: ", error.what(),
          "; queries do not use it; rebuild it in the table's own program");
    }
  }
}

}  // namespace

TableWithIndexes::TableWithIndexes(const std::string& path, Options options,
                                   const Encoding* fallback)
    : DbfTable(path, std::move(options), long_column_names, fallback) {}

std::string TableWithIndexes::unenforced() {
  return code_in_container(files().path, files().header, encoding(), options());
}

// In the middle of a write, the index on the disk is not that of the records in view.
void TableWithIndexes::check(const Report& report) {
  DbfTable::check(report);
  const Files& own = files();
  if (own.compressed || own.in_transaction || own.journal == JournalFinding::Kind::live ||
      own.journal == JournalFinding::Kind::unfinished) {
    return;
  }
  const TableIndexes indexes = find_indexes(own.path, options());
  std::optional<KeyScope> scope;
  for (const FoundIndex& found : indexes.own) {
    if (found.kind) {
      check_index(found, scope ? *scope : scope.emplace(key_scope_of(*this)),
                  {Reader(*own.data), own.header.records,
                   static_cast<uint32_t>(std::min<uint64_t>(own.header.count, record_count()))},
                  report);
    }
  }
  for (const DoubtfulIndex& index : indexes.doubtful) {
    if (index.is_stale) {
      say(report, Severity::warning, index.words(),
          "; if it is this table's, name it in indexes= and run legacy_reindex");
    }
  }
}

}  // namespace legacy::dbf
