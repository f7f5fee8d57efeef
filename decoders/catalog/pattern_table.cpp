#include "decoders/catalog/pattern_table.h"

#include <map>
#include <set>

#include "decoders/base/ascii.h"
#include "decoders/base/interrupt.h"
#include "decoders/catalog/account.h"
#include "decoders/catalog/hints.h"
#include "decoders/catalog/opening.h"
#include "decoders/catalog/pattern_cursor.h"
#include "decoders/commits/open_files.h"
#include "decoders/contract/scan.h"
#include "decoders/system/paths.h"
#include "decoders/text/text_decoder.h"
#include "decoders/tree/glob.h"
#include "decoders/tree/location.h"
#include "decoders/tree/watch.h"

namespace legacy {
namespace {

constexpr size_t kMostKeptOpen = 128;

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
    common.import_type.clear();
  }
  common.width = std::max(common.width, other.width);
  common.decimals = std::max(common.decimals, other.decimals);
  common.is_in_digits = common.is_in_digits && other.is_in_digits;
  common.is_memo = common.is_memo || other.is_memo;
}

// Hidden columns match only each other.
std::string matching_name(const Column& column) {
  return concat(column.hidden ? '-' : '+', lowered(column.name));
}

bool is_plainly_no_table(const std::string& path) {
  const std::vector<AccountedFile> files = account_for(path, {});
  return files.size() == 1 && files[0].met == Met::Kind::file && !files[0].holds_tables() &&
         files[0].foreign.empty();
}

// A match may spell those folders in another case, so they are counted.
std::string below_fixed_folders(std::string_view path, const std::string& pattern) {
  const std::string fixed = fixed_folder_of(pattern);
  for (auto folders = std::count_if(fixed.begin(), fixed.end(), is_separator);
       folders > 0 && !path.empty(); path.remove_prefix(1)) {
    folders -= is_separator(path[0]) ? 1 : 0;
  }
  return std::string(path);
}

class PatternTable final : public Table, private PatternMembers {
 public:
  PatternTable(const Format& format, std::string pattern, Options options)
      : format_(format), pattern_(std::move(pattern)), options_(std::move(options)) {
    paths_ = naming_file(pattern_, [&] { return expand_pattern(pattern_); });
    if (paths_.empty()) {
      throw Error(Fault::missing, "no file matches the pattern" + hint_for(pattern_, options_))
          .in_file(pattern_);
    }
    for (const std::string& path : paths_) {
      may_stop();
      add_member(path);
    }
    pass_over_other_files();
    opened_at_revision_ = PatternTable::revision();
    constexpr double kChangeOfFile = 20'000;
    reach_.any += members_.size() > 1 ? kChangeOfFile : 0;
    const auto has_error = [](const Member& member) { return member.error.has_value(); };
    std::stable_partition(schema_.columns.begin(), schema_.columns.end(),
                          [](const Column& column) { return !column.hidden; });
    for (size_t column = 0; column < schema_.columns.size(); ++column) {
      positions_[matching_name(schema_.columns[column])] = column;
    }
    schema_.key =
        Key{schema_.columns.size(), "file name", false, record_count() / members_.size() + 1,
            std::any_of(members_.begin(), members_.end(), has_error)};
    schema_.columns.push_back(options_.is_on(kWithFile) ? column_of("_file", ColumnKind::text, "")
                                                        : hidden_column("_file", ColumnType::text));
    naming_file(pattern_, [&] { settle_names(schema_.columns); });
  }

  uint64_t record_count() override { return members_.back().records.end; }
  std::unique_ptr<Cursor> cursor() override { return pattern_cursor(*this); }
  Reach reach() override { return reach_; }

  bool locate(const KeyQuery& query, std::vector<Range>& ranges) override {
    for (const Member& member : members_) {
      if (query.admits(Value::of_text(member.shown_path))) {
        ranges.push_back(member.records);
      }
    }
    return true;
  }

  // The connection's own writes reach the files only at commit, so they are asked about apart.
  uint64_t revision() override {
    return options_.open_files ? options_.open_files->revision_of(files_) : 0;
  }
  bool is_current() override {
    return revision() == opened_at_revision_ && watch_.is_unchanged() &&
           expand_pattern(pattern_) == paths_ &&
           std::all_of(open_.begin(), open_.end(),
                       [](const auto& entry) { return entry.second->table->is_current(); });
  }

  std::vector<std::string> remarks() override { return remarks_; }

  // legacy_check takes the files of a pattern one by one.
  void check(const Report& /*report*/) override {}

 private:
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
    const std::string shown =
        to_utf8(ByteView(options_.is_on(kWithFile) ? below_fixed_folders(path, pattern_)
                                                   : options_.as_typed(path)),
                *Encoding::named("utf-8"));
    Member member{path, shown, {first, first + 1}, std::nullopt};
    watch_.add(path);
    files_.insert(id_of(path));
    try {
      const std::shared_ptr<Table> table = open_briefly(path);
      member.records.end = first + naming_file(path, [&] { return table->record_count(); });
      reach_ = {std::max(reach_.next, table->reach().next),
                std::max(reach_.any, table->reach().any)};
      remark_on(member, *table);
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

  // Call it before the table's columns join the others.
  void remark_on(const Member& member, Table& table) {
    const std::vector<Column>& own = table.schema().columns;
    if (!positions_.empty() && std::none_of(own.begin(), own.end(), [this](const Column& column) {
          return !column.hidden && positions_.contains(matching_name(column));
        })) {
      remarks_.push_back(concat(member.shown_path,
                                " has no column in common with the files before it; a pattern is "
                                "one table, so name the folder to get each by itself"));
    }
    for (const std::string& remark : table.remarks()) {
      remarks_.push_back(concat(member.shown_path, ": ", remark));
    }
  }

  // A file that does not open fails the queries that reach it, unless it plainly is no table: a
  // memo file, say. With salvage=yes none does.
  void pass_over_other_files() {
    std::set<std::string> endings;
    const auto is_live = [](const Member& member) {
      return !member.error && !is_named_as_backup(member.path);
    };
    const bool has_live = std::any_of(members_.begin(), members_.end(), is_live);
    for (const Member& member : members_) {
      if (!member.error) {
        endings.insert(lowered(extension_of(member.path)));
      }
      if (!member.error && has_live && !is_live(member)) {
        remarks_.push_back(concat("the pattern takes in a backup, ", member.shown_path,
                                  ", so rows may be there twice"));
      }
    }
    if (endings.empty()) {
      throw members_.front().error.value();
    }
    std::erase_if(members_, [&](const Member& member) {
      if (!member.error) {
        return false;
      }
      if (!endings.contains(lowered(extension_of(member.path))) &&
          is_plainly_no_table(member.path)) {
        return true;
      }
      remarks_.push_back(concat(options_.salvage
                                    ? "a file is passed over: "
                                    : "a file does not open, and fails the queries that reach it: ",
                                member.error->what()));
      return options_.salvage;
    });
    uint64_t first = 0;
    for (Member& member : members_) {
      member.records = {first, first + member.records.size()};
      first = member.records.end;
    }
  }

  std::span<const Member> members() const override { return members_; }

  std::shared_ptr<const OpenMember> open_member(size_t index,
                                                std::shared_ptr<void>& lease) override {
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
    opened->columns.resize(schema_.columns.size() - 1, OpenMember::kAbsent);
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
  std::set<FileId> files_;
  uint64_t opened_at_revision_ = 0;
  Reach reach_;
  std::vector<std::string> paths_;
  std::vector<Member> members_;
  std::vector<std::string> remarks_;
  std::map<std::string, size_t> positions_;
  std::map<size_t, std::shared_ptr<const OpenMember>> open_;
  Watch watch_;
};

}  // namespace

std::shared_ptr<Table> open_table(const Format& format, const std::string& path,
                                  const Options& options) {
  return is_pattern(path) ? std::make_shared<PatternTable>(format, path, options)
                          : open_file(format, path, options);
}

}  // namespace legacy
