#include "ext/extension/table/origin.h"

#include "decoders/base/ascii.h"
#include "decoders/tree/glob.h"
#include "decoders/tree/location.h"
#include "ext/extension/table/arguments.h"

namespace legacy::ext {

Origin::Origin(const Registration<Format>& module, std::span<const char* const> arguments)
    : connection_(module.connection),
      format_(module.subject),
      schema_name_(arguments[1]),
      name_(arguments[2]) {
  for (const char* argument : arguments.subspan(3)) {
    arguments_.append(argument).push_back('\0');
  }
}

std::string Origin::find(std::span<const char* const> arguments, bool creating) {
  TableArguments parsed =
      naming(format_.name, [&] { return parse_table_arguments(format_, arguments.subspan(3)); });
  options_ = std::move(parsed.options);
  if (connection_->read_only && options_.writable()) {
    if (creating) {
      fail(Fault::read_only,
           "the extension was loaded read-only, so mode=rw and columns= are refused");
    }
    options_.set(kMode, "ro");
  }
  is_named_after_stored_table_ = format_.takes(kTable) && !options_.value(kTable);
  if (is_named_after_stored_table_) {
    options_.set(kTable, name_);
  }
  if (const Place* known = creating ? nullptr : connection_->places.find(key_for(name_))) {
    path_ = known->path;
    options_.base_folder = known->base_folder;
    options_.given = known->given;
    connection_->tie(options_);
  } else {
    const bool makes_file = creating && options_.value(kColumns);
    path_ = connection_->locate(parsed.path, makes_file ? nullptr : schema_name_.c_str(), options_);
  }
  naming_file(path_, [&] {
    if (options_.writable() && is_pattern(parsed.path) && !stamp_of(path_)) {
      fail(Fault::read_only, "a pattern is read-only");
    }
    if (options_.writable() && !Location(path_).can_be_written()) {
      fail(Fault::read_only, "a zip is read-only; unpack it to change a table");
    }
  });
  return parsed.doubt;
}

std::string Origin::qualified_name() const {
  return concat(quoted_name(schema_name_), '.', quoted_name(name_));
}

// A database may be attached under another name, and another database under this one.
std::string Origin::key_for(std::string_view name) const {
  const char* file = sqlite3_db_filename(connection_->db, schema_name_.c_str());
  return concat(file != nullptr && *file != '\0' ? file : lowered(schema_name_), '\0',
                lowered(name), '\0', format_.name, '\0', arguments_);
}

void Origin::remember(bool creating) {
  const std::string key = key_for(name_);
  const bool undoable = creating && sqlite3_get_autocommit(connection_->db) == 0;
  doubtful_key_ = undoable && connection_->places.would_displace(key, place()) ? key : "";
  connection_->places.remember(key, place(), undoable);
}

void Origin::settle(bool committed) noexcept {
  connection_->places.settle(doubtful_key_, committed);
  doubtful_key_.clear();
}

void Origin::rename(const char* name, bool was_found) {
  if (is_named_after_stored_table_) {
    fail(Fault::usage, name_,
         " finds its table in the file by its own name; create it anew with table=");
  }
  const std::string key = key_for(name);
  if (was_found) {
    if (sqlite3_get_autocommit(connection_->db) == 0 &&
        connection_->places.would_displace(key, place())) {
      fail(Fault::usage, name,
           " was a table of the same relative path in another folder; COMMIT "
           "before giving that name to this one");
    }
    connection_->places.remember(key, place(), false);
  }
  name_ = name;
}

}  // namespace legacy::ext
