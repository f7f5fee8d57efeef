#include "decoders/formats/fdb/format.h"

#include "decoders/base/ascii.h"
#include "decoders/contract/structure.h"
#include "decoders/formats/fdb/cursor.h"
#include "decoders/formats/fdb/edited_table.h"
#include "decoders/formats/fdb/writer.h"
#include "decoders/tree/location.h"
#include "decoders/tree/watch.h"

namespace legacy::fdb {
namespace {

// With longer chains than this on average, an automatic index does better.
constexpr uint64_t kLongestUsefulChain = 64;
constexpr Remedy kWholeRows = by_salvage("; salvage=yes reads the rows that are whole");

std::vector<TableEntry> list(const std::string& path, const Options& options) {
  Reader reader(*file_source(path, options.access().for_jumps()));
  const Directory directory(reader);
  std::vector<TableEntry> entries;
  uint64_t described =
      0;  // tables that share their columns could describe far more than the file holds
  for (uint32_t index = 0; index < directory.size(); ++index) {
    TableEntry entry{concat("table_", index + 1), path, {}, {}};
    try {
      entry.name = to_utf8(ByteView(directory.stored_name(index)), *encoding_for(options).encoding);
      described +=
          described <= reader.size() ? directory.table(index).columns.size() * kCellBytes : 0;
      if (described > reader.size()) {
        fail(Fault::damaged, "its tables claim more columns than the file has room for");
      }
    } catch (const Error& error) {
      entry.error = error.in_file(path);
    }
    entry.options = {{&kTable, entry.name}};
    entries.push_back(std::move(entry));
  }
  return entries;
}

uint32_t find_table(const Directory& directory, const Options& options) {
  constexpr size_t kMostNamed = 8;
  const auto name_of = [&](size_t index) -> std::optional<std::string> {
    try {
      return directory.stored_name(static_cast<uint32_t>(index));
    } catch (const Error&) {
      return std::nullopt;  // one damaged name does not hide the other tables
    }
  };
  if (const std::optional<size_t> chosen = choose_table(directory.size(), name_of, options)) {
    return static_cast<uint32_t>(*chosen);
  }
  std::string names;
  for (size_t index = 0; index < std::min<size_t>(directory.size(), kMostNamed); ++index) {
    names += concat(index == 0 ? "" : ", ", to_utf8(ByteView(name_of(index).value_or("?")),
                                                    *encoding_for(options).encoding));
  }
  fail(Fault::usage, "it has no table '", options.value(kTable).value_or(""),
       "'; table= names one of its ", directory.size(), " (", names,
       directory.size() > kMostNamed ? ", ..." : "", "), and legacy_tables lists them",
       Remedy{"table=", ""});
}

class FdbTable final : public RowidKeeper {
 public:
  FdbTable(std::string path, Options options) : RowidKeeper(std::move(path), std::move(options)) {
    watch_.add(path_);
    stamp_ = stamp_of(path_);
    file_ = file_source(path_, options_.access().for_jumps());
    Reader reader(*file_);
    const Directory directory(reader);
    stored_ = directory.table(find_table(directory, options_));
    schema_ = schema_of(stored_.columns, options_);
    hashes_.emplace(stored_.columns, *schema_.encoding.encoding);
  }

  uint64_t record_count() override { return survey().cells.size(); }
  bool is_current() override { return revision() == 0 && watch_.is_unchanged(); }
  uint64_t revision() override { return Edit::contents_at(place_, options_) ? 1 : 0; }

  std::unique_ptr<Cursor> cursor() override {
    const auto numbering = numberings() != nullptr ? numberings()->running(place_) : nullptr;
    if (numbering && !numbering->file) {
      numbering->file = stamp_;
    }
    return std::make_unique<FdbCursor>(path_, *file_, stored_, survey(), *schema_.encoding.encoding,
                                       options_);
  }

  bool locate(const KeyQuery& query, std::vector<Range>& ranges) override {
    const Survey& rows = survey();
    const bool is_useful = rows.keys_in_place && !rows.cells.empty() &&
                           rows.cells.size() <= kLongestUsefulChain * stored_.bucket_count;
    std::vector<uint32_t>* const buckets =
        is_useful && hashes_ ? hashes_->find(query, stored_.bucket_count / 2 + 1) : nullptr;
    if (buckets == nullptr) {
      return false;
    }
    for (uint32_t& hash : *buckets) {
      hash = bucket_of(hash, stored_.bucket_count);
    }
    if (buckets->size() > 1) {
      std::sort(buckets->begin(), buckets->end());
      buckets->erase(std::unique(buckets->begin(), buckets->end()), buckets->end());
    }
    for (const uint32_t bucket : *buckets) {
      ranges.push_back(rows.rows_in(bucket));
    }
    return true;
  }

  // Rows are found by the hash of their first column, which may repeat.
  void describe(Structure& structure, StructureInquiry& /*inquiry*/) override {
    if (!schema_.columns.empty()) {
      structure.indexes.push_back({.name = schema_.columns[0].name, .columns = {0}, .file = path_});
    }
  }

  void check(const Report& report) override {
    const Report with_hint = [&](Problem problem) {
      problem.message += problem.severity == Severity::error ? kWholeRows.words : "";
      problem.column = problem.record ? schema_.columns[0].name : "";
      report(std::move(problem));
    };
    survey_.emplace(*file_, stored_, with_hint, true);
  }

 private:
  const Survey& survey() {
    if (!survey_) {
      const Report refuse = [this](const Problem& problem) {
        if (!options_.salvage) {
          fail(Fault::damaged, problem.message, kWholeRows);
        }
      };
      survey_.emplace(*file_, stored_, refuse, false);
    }
    return *survey_;
  }

  Watch watch_;
  std::optional<FileStamp> stamp_;
  SourcePtr file_;
  StoredTable stored_;
  std::optional<Survey> survey_;
  std::optional<KeyHashes> hashes_;
};

std::shared_ptr<Table> open_latest(const std::string& path, const Options& options) {
  if (std::shared_ptr<Contents> contents =
          Edit::contents_at(Replacement::place_of(path), options)) {
    return std::make_shared<EditedTable>(path, std::move(contents), options);
  }
  return std::make_shared<FdbTable>(path, options);
}

constexpr const Option* kOptions[] = {&kTable, &kMode, &kColumns};

}  // namespace

constexpr Format kFormat = {
    .name = "fdb",
    .description = "a LEGO Universe database",
    .extensions = "fdb",
    .options = kOptions,
    .recognises = looks_like_fdb,
    .open = open_latest,
    .list = list,
    .begin_writing = begin_editing,
    .begin_new_table = begin_new_table,
    .ending = "fdb",
};

}  // namespace legacy::fdb
