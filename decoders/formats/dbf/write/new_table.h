#pragma once

#include <memory>
#include <string>
#include <vector>

#include "decoders/commits/new_files.h"
#include "decoders/contract/options.h"
#include "decoders/formats/dbf/write/dialect.h"
#include "decoders/formats/dbf/write/record_writer.h"

namespace legacy::dbf {

// Windows-1252 unless the options name another.
const Encoding& encoding_to_write(const Options& options);
// Throws if a new table's files could not be created without replacing one.
void require_absent(const std::string& path);

// A table that is built aside and appears only when it is whole.
class NewTable {
 public:
  NewTable(const std::string& path, const Dialect& dialect, const std::vector<FieldSpec>& fields,
           const Options& options);
  NewTable(const NewTable&) = delete;
  NewTable& operator=(const NewTable&) = delete;

  void append(Writer::Values values);
  // Returns the files that it created.
  std::vector<std::string> publish();

 private:
  PendingFile& add_file(const std::string& path, std::string_view content);

  const Encoding& encoding_;
  bool lacks_mark_ = false;
  bool needs_mark_ = false;
  std::vector<NewFile> files_;
  Header header_;
  std::optional<MemoWriter> memos_;
  std::unique_ptr<RecordWriter> records_;
};

}  // namespace legacy::dbf
