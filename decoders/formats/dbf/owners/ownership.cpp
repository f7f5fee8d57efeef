#include "decoders/formats/dbf/owners/ownership.h"

#include <map>
#include <set>

#include "decoders/base/interrupt.h"
#include "decoders/formats/dbf/owners/finding.h"
#include "decoders/formats/dbf/owners/judge.h"
#include "decoders/formats/dbf/read/neighbours.h"
#include "decoders/system/file.h"
#include "decoders/system/paths.h"
#include "decoders/text/utf8.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {
namespace {

// What was decided for one table. It is kept with the folder's survey.
struct KnownStandings {
  FileStamp stamp;
  std::optional<uint64_t> version;  // of the survey, unless there is a doubt
  std::map<std::string, Stamped<Standing::Kind>> standings;  // by the indexes' paths
  std::vector<FoundIndex> own;
  std::set<FileId> disowned;  // although they have its name
};

// The table, and the options that change the answer.
std::string question_about(const std::string& table_path, const Options& options) {
  const std::optional<std::string> list = options.value(kIndexes);
  return list ? concat(table_path, '\0', options.is_on(kDetachIndex) ? '-' : '+', *list)
              : table_path;
}

// Goes through the indexes of one folder, and asks the judge only about what has changed. With
// indexes= it asks only about those that are named or listed.
class Search {
 public:
  Search(const std::string& table_path, const Options& options, Folder& folder)
      : options_(options),
        folder_(folder),
        stamp_(stamp_of(table_path).value_or(FileStamp())),
        committed_(OpenFiles::find(options.open_files.get(), table_path)->verification().stamps),
        judge_(table_path, options, folder),
        known_(folder.findings<std::map<std::string, KnownStandings>>()[question_about(table_path,
                                                                                       options)]) {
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
  bool disowns(const FoundIndex& index) const {
    return known_.disowned.contains(id_of(index.path));
  }

  // `named` are those that have the table's name and a usual ending, or are listed.
  std::vector<DoubtfulIndex> run(const std::set<FileId>& named, const std::set<FileId>& listed) {
    known_.version.reset();
    known_.own.clear();
    known_.disowned.clear();
    std::vector<DoubtfulIndex> doubtful;
    for (const FolderFile& file : folder_.files()) {
      may_stop();
      const bool is_named = named.contains(file.stamp.id);
      if (!is_index(file) || (!is_named && options_.value(kIndexes))) {
        continue;
      }
      const Standing standing = standing_of(file, is_named, listed.contains(file.stamp.id));
      if (standing.kind == Standing::Kind::own) {
        known_.own.push_back({file.path, kind_of_index(file.path)});
      } else if (is_named) {
        known_.disowned.insert(file.stamp.id);
      }
      if (standing.kind == Standing::Kind::doubtful) {
        doubtful.push_back(
            {file.path, standing.reason, standing.is_stale, is_named, standing.may_be_related});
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

  // Under indexes=, one of the table's name counts as listed unless it seems to be another's.
  Standing ask_judge(const FolderFile& file, bool is_named, bool is_listed) {
    if (!is_listed) {
      Standing standing = judge_.decide(file, is_named);
      if (!standing.may_be_related || !options_.value(kIndexes)) {
        return standing;
      }
    }
    return options_.is_on(kDetachIndex) ? Standing{Standing::Kind::own}
                                        : judge_.decide_listed(file);
  }

  Standing standing_of(const FolderFile& file, bool is_named, bool is_listed) {
    if (const auto known = known_.standings.find(file.path);
        known != known_.standings.end() && still_holds(known->second, file.stamp)) {
      known->second = stamped(file.stamp, known->second.facts);
      return {known->second.facts};
    }
    known_.standings.erase(file.path);
    Standing standing = ask_judge(file, is_named, is_listed);
    if (standing.kind != Standing::Kind::doubtful) {
      known_.standings[file.path] = stamped(file.stamp, standing.kind);
    }
    return standing;
  }

  const Options& options_;
  const Folder& folder_;
  FileStamp stamp_;
  std::vector<FileStamp> committed_;  // what this connection's last commit to the table left
  Judge judge_;
  KnownStandings& known_;
};

void search_beside(const std::string& table_path, const Options& options, TableIndexes& indexes) {
  const std::shared_ptr<Folder> folder = folder_around(table_path, options);
  if (!folder) {
    return;
  }
  std::set<FileId> named;
  for (const FoundIndex& index : indexes.own) {
    named.insert(id_of(index.path));
  }
  Search search(table_path, options, *folder);
  if (!search.has_answer()) {
    if (!folder->is_fresh()) {
      folder->catch_up(true);
    }
    std::set<FileId> listed;
    for (const std::string& path : listed_indexes(table_path, options)) {
      listed.insert(id_of(path));
    }
    const std::vector<DoubtfulIndex> doubtful = search.run(named, listed);
    indexes.doubtful.insert(indexes.doubtful.end(), doubtful.begin(), doubtful.end());
  }
  std::erase_if(indexes.own, [&](const FoundIndex& index) { return search.disowns(index); });
  for (const FoundIndex& index : search.answer()) {
    if (named.insert(id_of(index.path)).second) {
      indexes.own.push_back(index);
    }
  }
}

// Leaving one of the table's name out of indexes= does not disown it.
Remedy way_out_of(const std::vector<DoubtfulIndex>& doubtful) {
  const auto any = [&](bool DoubtfulIndex::*mark) {
    return std::any_of(doubtful.begin(), doubtful.end(),
                       [mark](const DoubtfulIndex& each) { return each.*mark; });
  };
  if (any(&DoubtfulIndex::may_be_related)) {
    return {"indexes=",
            "; list all of its index files in indexes=, which may be '', and give detach_index=yes "
            "too if one of them uses a variable or another table's field"};
  }
  return {"indexes=",
          any(&DoubtfulIndex::has_tables_name)
              ? "; list all of its index files in indexes= if the one of its name is among them, "
                "or else move that away while you write"
              : "; list all of its index files in indexes=, or give indexes='' if it has none of "
                "other names"};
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
       list, way_out_of(doubtful));
}

TableIndexes find_indexes(const std::string& table_path, const Options& options) {
  const OneLookAtFolder one_look;
  TableIndexes indexes{find_named_indexes(table_path, options), {}, stamp_of(table_path)};
  if (!options.value(kIndexes) || !indexes.own.empty()) {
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
