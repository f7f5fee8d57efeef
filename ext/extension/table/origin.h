#pragma once

#include <span>
#include <string>

#include "decoders/contract/format.h"
#include "ext/extension/table/connection.h"

namespace legacy::ext {

// Which file a virtual table means, and with which options. The connection remembers that, so that
// it stays the same whatever the working directory becomes.
class Origin {
 public:
  // Takes xCreate's arguments.
  Origin(const Registration<Format>& module, std::span<const char* const> arguments);

  // Parses the arguments and finds the file. Returns words for the end of the message if that does
  // not open.
  std::string find(std::span<const char* const> arguments, bool creating);
  void remember(bool creating);
  // `was_found` is false if there is no place to remember.
  void rename(const char* name, bool was_found);

  // A CREATE in a transaction may give an earlier table's name to another file. Which of the two
  // exists is then in doubt until `settle`.
  bool is_in_doubt() const { return !doubtful_key_.empty(); }
  void settle(bool committed) noexcept;
  void leave_in_doubt() noexcept { doubtful_key_.clear(); }

  Connection& connection() const { return *connection_; }
  const Format& format() const { return format_; }
  const std::string& schema_name() const { return schema_name_; }
  const std::string& name() const { return name_; }
  std::string qualified_name() const;
  const std::string& path() const { return path_; }
  const Options& options() const { return options_; }

 private:
  std::string key_for(std::string_view name) const;
  Place place() const { return {path_, options_.base_folder, options_.given}; }

  std::shared_ptr<Connection> connection_;
  const Format& format_;
  std::string schema_name_;
  std::string name_;
  std::string arguments_;
  std::string path_;
  Options options_;
  bool is_named_after_stored_table_ = false;
  std::string doubtful_key_;
};

}  // namespace legacy::ext
