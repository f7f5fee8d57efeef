#include "decoders/catalog/pattern_table.h"

#include <map>

#include "decoders/base/ascii.h"
#include "decoders/catalog/formats.h"
#include "decoders/catalog/hints.h"
#include "decoders/contract/fast_path.h"
#include "decoders/contract/scan.h"
#include "decoders/storage/glob.h"
#include "decoders/storage/open_files.h"
#include "decoders/storage/watch.h"
#include "decoders/text/text_decoder.h"

namespace legacy {
namespace {

constexpr size_t kMostKeptOpen = 128;
constexpr size_t kAbsent = ~size_t{0};

// A type under which SQLite converts none of the values of either.
ColumnType common_type(ColumnType a, ColumnType b) {
  if (a == b) {
    return a;
  }
  return a <= ColumnType::real && b <= ColumnType::real ? ColumnType::integer : ColumnType::blob;
}

// Makes `common` describe the other's values too.
void widen(Column& common, const Column& other) {
  const auto is_exact = [](ColumnKind kind) {
    return kind == ColumnKind::integer || kind == ColumnKind::decimal;
  };
  common.type = common_type(common.type, other.type);
  if (common.kind != other.kind) {
    common.kind = is_exact(common.kind) && is_exact(other.kind) ? ColumnKind::decimal
                  : common.type == ColumnType::text             ? ColumnKind::text
                                                                : ColumnKind::any;
  }
  if (common.native_type != other.native_type) {
    common.native_type.clear();
  }
  common.width = std::max(common.width, other.width);
  common.decimals = std::max(common.decimals, other.decimals);
  common.is_memo = common.is_memo || other.is_memo;
}

// Hidden columns match only each other.
std::string matching_name(const Column& column) {
  return concat(column.hidden ? '-' : '+', lowered(column.name));
}

class PatternTable final : public Table {
 public:
  PatternTable(const Format& format, std::string pattern, Options options)
      : format_(format), pattern_(std::move(pattern)), options_(std::move(options)) {
    paths_ = naming(pattern_, [&] { return expand_pattern(pattern_); });
    if (paths_.empty()) {
      fail(Fault::usage, pattern_, ": no file matches the pattern", hint_for(pattern_, options_));
    }
    for (const std::string& path : paths_) {
      add_member(path);
    }
    if (std::all_of(members_.begin(), members_.end(),
                    [](const Member& member) { return member.error; })) {
      throw members_.front().error.value();
    }
    std::stable_partition(schema_.columns.begin(), schema_.columns.end(),
                          [](const Column& column) { return !column.hidden; });
    for (size_t column = 0; column < schema_.columns.size(); ++column) {
      positions_[matching_name(schema_.columns[column])] = column;
    }
    schema_.key =
        Key{schema_.columns.size(), "file name", false, record_count() / members_.size() + 1};
    schema_.columns.push_back(hidden_column("_file", ColumnType::text));
    naming(pattern_, [&] { settle_names(schema_.columns); });
  }

  uint64_t record_count() override { return members_.back().records.end; }
  std::unique_ptr<Cursor> cursor() override { return std::make_unique<PatternCursor>(*this); }

  bool locate(const KeyQuery& query, std::vector<Range>& ranges) override {
    for (const Member& member : members_) {
      if (query.admits(Value::of_text(member.shown_path))) {
        ranges.push_back(member.records);
      }
    }
    return true;
  }

  // The connection's own writes reach the files only at commit, so they are asked about apart.
  uint64_t revision() override { return options_.open_files ? options_.open_files->revision() : 0; }
  bool is_current() override {
    return revision() == opened_at_revision_ && watch_.is_unchanged() &&
           expand_pattern(pattern_) == paths_ &&
           std::all_of(open_.begin(), open_.end(),
                       [](const auto& entry) { return entry.second->table->is_current(); });
  }

  // legacy_check takes the files of a pattern one by one.
  void check(const Report& /*report*/) override {}

 private:
  struct Member {
    std::string path;
    std::string shown_path;
    Range records;  // one, if it has an error
    std::optional<Error> error;
  };

  struct OpenMember {
    std::shared_ptr<Table> table;
    std::vector<size_t> columns;  // for each of the pattern's, its own or kAbsent
  };

  class PatternCursor final : public Cursor, public FastPath {
   public:
    explicit PatternCursor(PatternTable& table) : table_(table) {}

    Range batch_around(uint64_t record) override {
      const Range all = enter(record);
      const Range own = inner_->batch_around(record - all.first);
      return all.within({all.first + own.first, all.first + own.end});
    }

    size_t load(Range records, Row* rows) override {
      const uint64_t first = enter(records.first).first;
      const size_t count = naming_file(member_->path, [&] {
        return inner_->load({records.first - first, records.end - first}, rows);
      });
      std::for_each(rows, rows + count, [first](Row& row) { row.record += first; });
      return count;
    }

    Value cell(const Row& row, size_t column) override {
      if (column == open_->columns.size()) {
        return Value::of_c_string(member_->shown_path);
      }
      return open_->columns[column] == kAbsent ? Value()
                                               : inner_->cell(own_row(row), open_->columns[column]);
    }

    FastPath* fast_path() override {
      return inner_ && inner_->fast_path() != nullptr ? this : nullptr;
    }
    Placement placement() override {
      Placement placement = inner_->fast_path()->placement();
      placement.file_number = files_entered_;
      return placement;
    }
    Storage storage(size_t column) override {
      const bool stored = column < open_->columns.size() && open_->columns[column] != kAbsent;
      return stored ? inner_->fast_path()->storage(open_->columns[column]) : Storage();
    }
    std::optional<ByteView> stored_text(const Row& row, size_t column) override {
      return inner_->fast_path()->stored_text(own_row(row), open_->columns[column]);
    }
    std::string place(uint64_t record) override {
      return inner_->place(record - member_->records.first);
    }
    void verify() override { inner_->verify(); }

   private:
    Row own_row(const Row& row) const { return {row.bytes, row.record - member_->records.first}; }

    // Moves to the file that holds the record, and returns that file's records.
    Range enter(uint64_t record) {
      if (member_ == nullptr || record < member_->records.first || record >= member_->records.end) {
        member_ = nullptr;
        inner_.reset();
        const auto found =
            std::partition_point(table_.members_.begin(), table_.members_.end(),
                                 [&](const Member& each) { return each.records.end <= record; });
        open_ = table_.open_member(static_cast<size_t>(found - table_.members_.begin()), lease_);
        inner_ = open_->table->cursor();
        ++files_entered_;
        member_ = &*found;
      }
      return member_->records;
    }

    PatternTable& table_;
    const Member* member_ = nullptr;
    std::shared_ptr<void> lease_;
    std::shared_ptr<const OpenMember> open_;
    std::unique_ptr<Cursor> inner_;
    uint64_t files_entered_ = 0;
  };

  // Only the names and the count are needed here, and ASCII names need no guess of the encoding.
  std::shared_ptr<Table> open_briefly(const std::string& path) const {
    Options brief = options_;
    const auto needs_encoding = [](const Column& column) { return !is_ascii(column.name); };
    const auto is_foreign_name = [](const auto& given) {
      return given.first->kind == Option::Kind::name && !is_ascii(given.second);
    };
    if (options_.encoding == nullptr &&
        std::none_of(options_.given.begin(), options_.given.end(), is_foreign_name)) {
      brief.encoding = Encoding::named("latin1");
      auto table = open_file(format_, path, brief);
      if (std::none_of(table->schema().columns.begin(), table->schema().columns.end(),
                       needs_encoding)) {
        return table;
      }
    }
    return open_file(format_, path, options_);
  }

  void add_member(const std::string& path) {
    const uint64_t first = members_.empty() ? 0 : record_count();
    const std::string shown = to_utf8(ByteView(options_.as_typed(path)), *Encoding::named("utf-8"));
    Member member{path, shown, {first, first + 1}, std::nullopt};
    watch_.add(path);
    try {
      const std::shared_ptr<Table> table = open_briefly(path);
      member.records.end = first + naming_file(path, [&] { return table->record_count(); });
      for (const Column& column : table->schema().columns) {
        const auto [known, is_new] =
            positions_.emplace(matching_name(column), schema_.columns.size());
        if (is_new) {
          schema_.columns.push_back(column);
        }
        widen(schema_.columns[known->second], column);
      }
    } catch (const Error& error) {
      member.error = error;
    }
    members_.push_back(std::move(member));
  }

  std::shared_ptr<const OpenMember> open_member(size_t index, std::shared_ptr<void>& lease) {
    const Member& member = members_[index];
    if (member.error) {
      throw Error(*member.error);
    }
    if (const auto kept = open_.find(index); kept != open_.end()) {
      lease = kept->second->table->lease();
      if (kept->second->table->is_current()) {
        return kept->second;
      }
    }
    auto opened = std::make_shared<OpenMember>();
    opened->table = open_leased([&] { return open_file(format_, member.path, options_); }, lease);
    opened->columns.resize(schema_.columns.size() - 1, kAbsent);
    bool same = opened->table->record_count() == member.records.size();
    const std::vector<Column>& columns = opened->table->schema().columns;
    for (size_t own = 0; own < columns.size() && same; ++own) {
      const auto position = positions_.find(matching_name(columns[own]));
      same = position != positions_.end() &&
             common_type(schema_.columns[position->second].type, columns[own].type) ==
                 schema_.columns[position->second].type;
      if (same) {
        opened->columns[position->second] = own;
      }
    }
    if (!same) {
      watch_.distrust();
      throw Error(Fault::io,
                  "the file changed while the pattern was being read; run the statement again")
          .in_file(member.path);
    }
    if (open_.size() >= kMostKeptOpen) {
      open_.clear();
    }
    return open_[index] = std::move(opened);
  }

  const Format& format_;
  std::string pattern_;
  Options options_;
  uint64_t opened_at_revision_ = PatternTable::revision();
  std::vector<std::string> paths_;
  std::vector<Member> members_;
  std::map<std::string, size_t> positions_;
  std::map<size_t, std::shared_ptr<const OpenMember>> open_;
  Watch watch_;
};

}  // namespace

std::shared_ptr<Table> open_pattern(const Format& format, const std::string& pattern,
                                    const Options& options) {
  return std::make_shared<PatternTable>(format, pattern, options);
}

}  // namespace legacy
