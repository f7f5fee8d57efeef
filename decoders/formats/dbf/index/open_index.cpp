#include "decoders/formats/dbf/index/open_index.h"

#include "decoders/formats/dbf/read/container.h"
#include "decoders/system/paths.h"
#include "decoders/text/utf8.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {
namespace {

template <class Step>
void unless_unsupported(TagVerdict& verdict, Step step) {
  try {
    step();
  } catch (const Error& error) {
    if (error.fault() != Fault::unsupported) {
      throw;
    }
    verdict = {TagVerdict::State::unsupported, error.what()};
  }
}

}  // namespace

KeyScope key_scope_of(const DbfTable& table) {
  const Files& files = table.files();
  std::vector<std::string> long_names;
  try {
    long_names = long_column_names(files.path, files.header, table.encoding(), table.options());
  } catch (const Error&) {
    long_names.clear();  // a tag that needs one says so
  }
  return {files.header, table.schema().encoding, long_names};
}

OpenIndex::OpenIndex(const FoundIndex& found, std::shared_ptr<Stream> stream, PendingFile* pending,
                     const KeyScope& scope)
    : file_((found.kind == IndexKind::ntx ? open_ntx : open_cdx)(std::move(stream), pending)) {
  for (Tag& tag : file_->tags()) {
    KeptTag& kept = tags_.emplace_back();
    kept.title =
        concat(tag.name.empty() ? "the index " : concat("tag ", printable(tag.name), " of "),
               file_name_of(found.path));
    unless_unsupported(kept.verdict, [&] {
      if (!tag.refusal.empty()) {
        fail(Fault::unsupported, tag.refusal);
      }
      kept.keys =
          naming(printable(concat(tag.key, tag.condition.empty() ? "" : " FOR ", tag.condition)),
                 [&] { return std::make_unique<TagKeys>(tag, scope); });
    });
  }
}

void OpenIndex::follow_habits(KeptTag& tag) {
  if (tag.verdict.state != TagVerdict::State::unsupported) {
    unless_unsupported(tag.verdict, [&] { tag.keys->keep_habits(tag.verdict.habits); });
  }
}

void OpenIndex::verify(Records& records) {
  PageClaims claims = file_->own_pages();
  for (KeptTag& tag : tags_) {
    if (tag.keys) {
      tag.verdict = verify_tag(*file_, claims, *tag.keys, records);
      follow_habits(tag);
    }
  }
}

void OpenIndex::assume(std::string_view& habits) {
  for (KeptTag& tag : tags_) {
    tag.verdict.habits = ByteView(habits).u8(0);
    habits.remove_prefix(1);
    follow_habits(tag);
  }
}

TableWithIndexes::TableWithIndexes(const std::string& path, Options options)
    : DbfTable(path, std::move(options), long_column_names) {}

// In the middle of a write, the index on the disk is not that of the records in view.
void TableWithIndexes::check(const Report& report) {
  DbfTable::check(report);
  const Files& own = files();
  if (own.compressed || own.in_transaction || own.journal == JournalFinding::Kind::live ||
      own.journal == JournalFinding::Kind::unfinished) {
    return;
  }
  std::optional<KeyScope> scope;
  for (const FoundIndex& found : find_indexes(own.path, options())) {
    if (!found.kind) {
      continue;
    }
    try {
      OpenIndex index(found, file_source(found.path, ReadAccess().for_jumps())->open(), nullptr,
                      scope ? *scope : scope.emplace(key_scope_of(*this)));
      Records records(Reader(*own.data), own.header.records,
                      static_cast<uint32_t>(std::min<uint64_t>(own.header.count, record_count())));
      index.verify(records);
      for (const OpenIndex::KeptTag& tag : index.tags()) {
        if (tag.verdict.state == TagVerdict::State::faulty) {
          say(report, Severity::warning, tag.title, ' ', tag.verdict.reason,
              "; queries do not use it, but the table's own program does; legacy_reindex rebuilds "
              "it");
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
}

}  // namespace legacy::dbf
