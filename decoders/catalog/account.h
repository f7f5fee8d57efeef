#pragma once

#include <string>
#include <vector>

#include "decoders/contract/folder.h"
#include "decoders/tree/walk.h"

// The one account of the files at a path. Every listing takes its tables from it.
namespace legacy {

inline constexpr Option kRecursive{"recursive"};

struct AccountedFile : FolderFile {
  bool holds_tables() const {
    return role == Role::table || role == Role::backup || role == Role::broken ||
           role == Role::unreadable;
  }

  Met::Kind met = Met::Kind::file;
  std::string foreign;  // for a database or archive that is not read: what it is, and the way out
  bool is_orphan = false;  // a memo file or the like, without its table
};

// For a file, a folder, a zip or the matches of a pattern. Folders that were entered are left out.
std::vector<AccountedFile> account_for(const std::string& path, const Options& options);

// For a file or folder that looks like data, but gives no table nor a table's error: its path, and
// the way out. Else empty. It looks into a folder that was not entered.
std::string warning_about(const AccountedFile& file, const Options& options);

}  // namespace legacy
