#include "decoders/formats/dbf/index/ownership.h"

#include <map>
#include <set>

#include "decoders/base/ascii.h"
#include "decoders/base/interrupt.h"
#include "decoders/formats/dbf/index/finding.h"
#include "decoders/formats/dbf/index/matching.h"
#include "decoders/formats/dbf/read/neighbours.h"
#include "decoders/system/file.h"
#include "decoders/system/paths.h"
#include "decoders/text/utf8.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {
namespace {

using Role = FolderFile::Role;

struct Standing {
  enum class Kind : uint8_t { own, foreign, doubtful };

  Kind kind = Kind::foreign;
  std::string reason;
  bool is_stale = false;
};

// Something that was found out about a file, for as long as it has this stamp.
template <class Facts>
struct Stamped {
  bool holds_for(const FileStamp& now) const { return is_settled && stamp == now; }

  FileStamp stamp;
  bool is_settled = false;
  Facts facts;
};

template <class Facts>
Stamped<Facts> stamped(const FileStamp& stamp, Facts facts) {
  return {stamp, !may_change_unseen(stamp), std::move(facts)};
}

// What is kept with a folder's survey. All is by the files' paths.
struct OwnershipFindings {
  struct OfTable {
    FileStamp stamp;
    std::optional<uint64_t> version;  // of the survey, unless there is a doubt
    std::map<std::string, Stamped<Standing::Kind>> standings;
    std::vector<FoundIndex> own;
  };

  std::map<std::string, Stamped<std::shared_ptr<const TableLayout>>> layouts;
  std::map<std::string, Stamped<IndexWords>> words;
  std::map<std::string, std::string> last_owners;
  std::map<std::string, OfTable> tables;
};

size_t shared_start(std::string_view a, std::string_view b) {
  return static_cast<size_t>(std::mismatch(a.begin(), a.end(), b.begin(), b.end(),
                                           [](char x, char y) { return lower(x) == lower(y); })
                                 .first -
                             a.begin());
}

bool is_alias_in(const IndexWords& words, const std::string& table_path) {
  const std::string name = lowered(stem_of(table_path));
  return words.table == name ||
         std::find(words.aliases.begin(), words.aliases.end(), name) != words.aliases.end();
}

// Decides about the indexes of one folder that do not bear the name of a table.
class Search {
 public:
  Search(const std::string& table_path, const Options& options, Folder& folder)
      : path_(table_path),
        options_(options),
        folder_(folder),
        findings_(folder.findings<OwnershipFindings>()),
        stamp_(stamp_of(table_path).value_or(FileStamp())),
        committed_(OpenFiles::find(options.open_files.get(), table_path)->verification().stamps),
        known_(findings_.tables[table_path]) {
    if (known_.stamp != stamp_ && !was_left_by_us(stamp_)) {
      known_ = {};
    }
    known_.stamp = stamp_;
  }

  // True if only this connection's commits have changed the table and its indexes.
  bool has_answer() const {
    return known_.version == folder_.version() &&
           std::all_of(known_.own.begin(), known_.own.end(), [this](const FoundIndex& index) {
             const auto standing = known_.standings.find(index.path);
             return standing == known_.standings.end() ||
                    still_holds(standing->second, stamp_of(index.path).value_or(FileStamp()));
           });
  }

  const std::vector<FoundIndex>& answer() const { return known_.own; }

  // `named` are not looked at.
  std::vector<DoubtfulIndex> run(const std::set<FileId>& named) {
    known_.version.reset();
    known_.own.clear();
    std::vector<DoubtfulIndex> doubtful;
    for (const FolderFile& file : folder_.files()) {
      may_stop();
      const Standing standing = named.contains(file.stamp.id) ? Standing() : standing_of(file);
      if (standing.kind == Standing::Kind::own) {
        known_.own.push_back({file.path, kind_of_index(file.path)});
      } else if (standing.kind == Standing::Kind::doubtful) {
        doubtful.push_back({file.path, standing.reason, standing.is_stale});
      }
    }
    known_.version = doubtful.empty() ? std::optional(folder_.version()) : std::nullopt;
    return doubtful;
  }

 private:
  bool was_left_by_us(const FileStamp& stamp) const {
    return std::find(committed_.begin(), committed_.end(), stamp) != committed_.end();
  }

  bool still_holds(const Stamped<Standing::Kind>& standing, const FileStamp& now) const {
    return standing.holds_for(now) ||
           (standing.facts == Standing::Kind::own && was_left_by_us(now));
  }

  Standing standing_of(const FolderFile& file) {
    const bool has_usual_ending = has_ending_of_index(file.path);
    if (file.role == Role::unreadable
            ? !has_usual_ending
            : file.role != Role::companion || !is_dbf(file) ||
                  (!has_usual_ending &&
                   lists_word(file.format->companions, lowered(extension_of(file.path))))) {
      return {};
    }
    if (!file.table.empty()) {
      // Of two tables of one name, the content must tell. A backup has no claim.
      const bool is_namesake = case_folded(stem_of(file.path)) == case_folded(stem_of(path_));
      if (!is_namesake || is_named_as_backup(path_)) {
        return {};
      }
      if (!has_usual_ending && stamp_of(file.table).value_or(FileStamp()).id == stamp_.id) {
        return {Standing::Kind::own};
      }
    }
    if (const auto known = known_.standings.find(file.path);
        known != known_.standings.end() && still_holds(known->second, file.stamp)) {
      known->second = stamped(file.stamp, known->second.facts);
      return {known->second.facts};
    }
    known_.standings.erase(file.path);
    Standing standing = by_content(file);
    if (standing.kind != Standing::Kind::doubtful) {
      known_.standings[file.path] = stamped(file.stamp, standing.kind);
    }
    return standing;
  }

  const IndexWords& words_of(const FolderFile& file) {
    Stamped<IndexWords>& known = findings_.words[file.path];
    if (!known.holds_for(file.stamp)) {
      known = stamped(file.stamp, words_of_index(file.path));
    }
    return known.facts;
  }

  const TableLayout& own_layout() {
    if (!layout_) {
      Options options = options_;
      options.salvage = true;
      layout_.emplace(DbfTable(path_, options, nullptr));
    }
    return *layout_;
  }

  // The other tables, and the backups that have no table of their name.
  const std::vector<std::pair<const FolderFile*, const TableLayout*>>& others() {
    if (!others_) {
      others_.emplace();
      for (const FolderFile& file : folder_.files()) {
        if (!is_dbf(file) || file.role == Role::companion || !file.table.empty() ||
            file.stamp.id == stamp_.id) {
          continue;
        }
        may_stop();
        auto& known = findings_.layouts[file.path];
        if (!known.holds_for(file.stamp)) {
          const std::unique_ptr<DbfTable> table = open_neighbour(file.path);
          known = stamped(file.stamp, table && !table->files().compressed
                                          ? std::make_shared<const TableLayout>(*table)
                                          : nullptr);
        }
        if (known.facts) {
          others_->emplace_back(&file, known.facts.get());
        }
      }
    }
    return *others_;
  }

  // The likeliest owner first. A backup counts only for an index of its own name.
  std::vector<const TableLayout*> rivals_for(const FolderFile& index) {
    const std::string& last_owner = findings_.last_owners[index.path];
    std::vector<std::pair<size_t, const TableLayout*>> ranked;
    for (const auto& [file, layout] : others()) {
      if (file->role == Role::table ||
          shared_start(stem_of(file->path), stem_of(index.path)) ==
              std::max(stem_of(file->path).size(), stem_of(index.path).size())) {
        ranked.emplace_back(
            file->path == last_owner ? SIZE_MAX : shared_start(file->path, index.path), layout);
      }
    }
    std::stable_sort(ranked.begin(), ranked.end(),
                     [](const auto& a, const auto& b) { return a.first > b.first; });
    std::vector<const TableLayout*> rivals;
    for (const auto& [rank, layout] : ranked) {
      rivals.push_back(layout);
    }
    return rivals;
  }

  Standing by_content(const FolderFile& file) {
    const IndexWords& words = words_of(file);
    if (!words.is_index || !own_layout().has_fields_of(words)) {
      return {};
    }
    if (!words.is_known) {
      return {Standing::Kind::doubtful, "its key cannot be read"};
    }
    const FoundIndex index{file.path, words.readable_as};
    const std::shared_ptr<Stream> stream = file_stream(file.path);
    const Match own = match_of(index, stream, own_layout(), Depth::whole);
    if (!own.is_exact && !own.has_fitting_length && own.sample.right * 2 <= own.sample.entries) {
      return {};
    }
    std::string twin;
    for (const TableLayout* rival : rivals_for(file)) {
      may_stop();
      if (!rival->has_fields_of(words)) {
        continue;
      }
      const bool is_named =
          is_alias_in(words, rival->path()) && !is_alias_in(words, path_) && words.fields.empty();
      Match other = match_of(index, stream, *rival, Depth::sample);
      const bool is_far_better = other.is_nearly_right() && own.is_mostly_wrong();
      if (!is_far_better && other.sample.right == other.sample.entries) {
        other = match_of(index, stream, *rival, Depth::whole);
      }
      const bool is_as_good =
          other.is_exact && (other.has_fitting_length || !own.has_fitting_length);
      const bool is_better =
          is_as_good && (is_named || (other.has_fitting_length && !own.has_fitting_length) ||
                         is_named_as_backup(path_));
      if (own.is_exact ? is_better : is_far_better || other.is_exact || is_named) {
        findings_.last_owners[file.path] = rival->path();
        return {};
      }
      if (is_as_good && twin.empty() &&
          !(is_alias_in(words, path_) && !is_alias_in(words, rival->path()))) {
        twin = file_name_of(rival->path());
      }
    }
    if (!own.is_understood) {
      return {Standing::Kind::doubtful, index.kind
                                            ? "its keys cannot be computed"
                                            : "its key fits the fields, and its kind is not read"};
    }
    if (!own.is_exact) {
      return {Standing::Kind::doubtful,
              "its key fits the fields, but its entries are not the records of any table", true};
    }
    return twin.empty() ? Standing{Standing::Kind::own}
                        : Standing{Standing::Kind::doubtful,
                                   concat("it fits ", printable(twin), " just as well")};
  }

  const std::string& path_;
  const Options& options_;
  const Folder& folder_;
  OwnershipFindings& findings_;
  FileStamp stamp_;
  std::vector<FileStamp> committed_;  // what this connection's last commit to the table left
  OwnershipFindings::OfTable& known_;
  std::optional<TableLayout> layout_;
  std::optional<std::vector<std::pair<const FolderFile*, const TableLayout*>>> others_;
};

void search_beside(const std::string& table_path, const Options& options, TableIndexes& indexes) {
  const std::shared_ptr<Folder> folder = folder_around(table_path, options);
  if (!folder) {
    return;
  }
  std::set<FileId> named;
  for (const FoundIndex& index : indexes.own) {
    named.insert(stamp_of(index.path).value_or(FileStamp()).id);
  }
  Search search(table_path, options, *folder);
  if (!search.has_answer()) {
    if (!folder->is_fresh()) {
      folder->catch_up(true);
    }
    const std::vector<DoubtfulIndex> doubtful = search.run(named);
    indexes.doubtful.insert(indexes.doubtful.end(), doubtful.begin(), doubtful.end());
  }
  for (const FoundIndex& index : search.answer()) {
    if (named.insert(stamp_of(index.path).value_or(FileStamp()).id).second) {
      indexes.own.push_back(index);
    }
  }
}

}  // namespace

std::string DoubtfulIndex::words() const {
  return concat(printable(file_name_of(path)), " may be an index of it: ", reason);
}

void TableIndexes::require_no_doubt() const {
  if (doubtful.empty()) {
    return;
  }
  constexpr size_t kMostNamed = 8;
  std::string more;
  for (size_t index = 1; index < std::min(doubtful.size(), kMostNamed); ++index) {
    more += concat(index == 1 ? "; so may " : ", ", printable(file_name_of(doubtful[index].path)));
  }
  std::string list;
  for (const FoundIndex& index : own) {
    list += concat(list.empty() ? "; its own are " : ", ", printable(file_name_of(index.path)));
  }
  fail(Fault::read_only, doubtful[0].words(), more, doubtful.size() > kMostNamed ? ", ..." : "",
       list,
       Remedy{"indexes=",
              "; list all of its index files in indexes=, or give indexes='' if it has none of "
              "other names"});
}

TableIndexes find_indexes(const std::string& table_path, const Options& options) {
  const OneLookAtFolder one_look;
  TableIndexes indexes{find_named_indexes(table_path, options)};
  if (!options.value(kIndexes)) {
    search_beside(table_path, options, indexes);
    if (const std::string target = real_path(table_path);
        join_path(folder_of(target), "") != join_path(real_path(folder_of(table_path)), "")) {
      search_beside(target, options, indexes);
    }
  }
  if (indexes.own.size() > kMaxIndexFiles) {
    fail(Fault::too_big, "it has more than ", kMaxIndexFiles, " index files");
  }
  return indexes;
}

}  // namespace legacy::dbf
