#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "decoders/formats/dbf/owners/matching.h"

// The rules by which an index is a table's. docs/writing.md has them in plain words.
namespace legacy::dbf {

struct Standing {
  enum class Kind : uint8_t { own, foreign, doubtful };

  Kind kind = Kind::foreign;
  std::string reason;
  bool is_stale = false;
  bool may_be_related = false;  // its key may take what is no field of the table
};

class Judge {
 public:
  // All three must outlive it, and the folder must not catch up once it has been asked.
  Judge(const std::string& table_path, const Options& options, Folder& folder);

  // `is_named`: it has the table's name and a usual ending.
  Standing decide(const FolderFile& file, bool is_named);
  // For one in indexes=. The user's word decides, unless rebuilding might take the wrong table's
  // fields.
  Standing decide_listed(const FolderFile& file);
  // For a listing, by a judge that has no table of its own: the one table that would take the
  // index, or else those that it fits. Entries are read only where the name and the fields leave a
  // choice.
  std::vector<std::string> likely_owners(const FolderFile& file);

 private:
  using Tables = std::vector<std::pair<const FolderFile*, std::shared_ptr<const TableLayout>>>;

  // What is kept with the survey, by the files' paths.
  struct Findings {
    std::map<std::string, Stamped<std::shared_ptr<const TableLayout>>> layouts;
    std::map<std::string, Stamped<IndexWords>> words;
    std::map<std::string, std::string> last_owners;
  };

  const TableLayout* exact_rival(const FolderFile& file, const IndexWords& words);
  const TableLayout* related_table(const IndexWords& words, bool is_empty = false);
  Standing with_own_name_alone(const FolderFile& file, const IndexWords& words);
  Standing with_own_name(const FolderFile& file);
  Standing with_other_name(const FolderFile& file);
  Standing with_other_fields(const FolderFile& file, const IndexWords& words);
  const IndexWords& words_of(const FolderFile& file);
  const TableLayout& own_layout();
  const Tables& others();
  std::vector<const TableLayout*> rivals_for(const FolderFile& index);
  Standing by_content(const FolderFile& file);
  Standing unclaimed(const FolderFile& file, const IndexWords& words, const Match& own);

  const std::string& path_;
  const Options& options_;
  Folder& folder_;
  Findings& findings_;
  FileStamp stamp_;
  std::optional<TableLayout> layout_;
  std::optional<Tables> others_;
};

}  // namespace legacy::dbf
