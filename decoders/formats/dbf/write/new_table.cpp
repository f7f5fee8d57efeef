#include "decoders/formats/dbf/write/new_table.h"

#include <set>

#include "decoders/base/ascii.h"
#include "decoders/formats/dbf/read/language_driver.h"
#include "decoders/formats/dbf/write/descriptors.h"
#include "decoders/system/paths.h"
#include "decoders/text/utf8.h"
#include "decoders/tree/companions.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {
namespace {

constexpr size_t kBacklinkBytes = 263;

std::vector<FieldSpec> with_stored_names(std::vector<FieldSpec> fields, const Dialect& dialect,
                                         const Encoding& encoding) {
  if (fields.size() > dialect.most_fields) {
    fail(Fault::usage, dialect.name, " allows ", dialect.most_fields, " columns, not ",
         fields.size());
  }
  TextEncoder encoder(encoding);
  std::set<std::string> seen;
  for (FieldSpec& field : fields) {
    const std::string name = field.name;
    field.name = stored_name_for(name, dialect, encoder);
    if (!seen.insert(case_folded(trimmed(name))).second) {
      fail(Fault::usage, "the column name ", name, " is repeated");
    }
  }
  return fields;
}

// The header and the end mark.
std::string empty_table(std::vector<FieldSpec> fields, const Dialect& dialect,
                        const Encoding& encoding) {
  const bool has_memo = std::any_of(fields.begin(), fields.end(), is_memo);
  uint8_t version = has_memo ? dialect.version_with_memo : dialect.version;
  uint32_t flag_bits = 0;
  for (const FieldSpec& field : fields) {
    flag_bits += (field.nullable ? 1 : 0) + (is_varying(field) ? 1 : 0);
    if (dialect.is_visual_foxpro()) {
      version = std::max(version, visual_foxpro_version_for(field));
    }
  }
  if (flag_bits > 0) {
    fields.push_back({"_NullFlags", '0', (flag_bits + 7) / 8});
  }

  std::string bytes(dialect.is_level7() ? 68 : 32, '\0');
  uint32_t record_length = 1;
  for (const FieldSpec& field : fields) {
    bytes += descriptor(field, dialect, record_length);
    record_length += field.width;
  }
  if (record_length > UINT16_MAX) {
    fail(Fault::usage, "the columns take ", record_length, " bytes; a record holds at most ",
         UINT16_MAX);
  }
  bytes += '\x0D';
  bytes.append(dialect.is_visual_foxpro() ? kBacklinkBytes : 0, '\0');
  bytes[0] = static_cast<char>(version);
  overwrite(bytes, 8,
            le_bytes(static_cast<uint16_t>(bytes.size())) +
                le_bytes(static_cast<uint16_t>(record_length)));
  bytes[kFlagsOffset] = dialect.is_visual_foxpro() && has_memo ? char{kHasMemo} : '\0';
  if (dialect.style != Style::dbfkit) {
    bytes[kLanguageOffset] = static_cast<char>(language_byte_for(encoding));
  }
  if (dialect.is_level7()) {
    overwrite(bytes, 32, driver_name_for(encoding));
  }
  return bytes + '\x1A';
}

}  // namespace

const Encoding& encoding_to_write(const Options& options) {
  return *option_or_default(options.encoding, "windows-1252").encoding;
}

void require_absent(const std::string& path) {
  if (stamp_of(path)) {
    fail(Fault::usage, file_name_of(path), " already exists and is never overwritten",
         "; mode=rw edits an existing table");
  }
}

NewTable::NewTable(const std::string& path, const Dialect& dialect,
                   const std::vector<FieldSpec>& fields, const Options& options)
    : encoding_(encoding_to_write(options)) {
  const Encoding& encoding = encoding_;
  PendingFile& data =
      add_file(path, empty_table(with_stored_names(fields, dialect, encoding), dialect, encoding));
  Reader reader(files_[0].content);
  header_ = read_header(reader);

  if (header_.has_memo_fields()) {
    const char* extension = dialect.memo == MemoKind::fpt ? "fpt" : "dbt";
    const std::string memo_path =
        find_companion(path, extension).value_or(with_extension(path, extension));
    MemoLayout layout;
    const std::string header = MemoWriter::new_header(dialect.memo, stem_of(path), layout);
    memos_.emplace(add_file(options.value(kMemo).value_or(memo_path), header), layout,
                   dialect.style);
  }
  // A .cpg that is already there would overrule the header.
  const std::optional<std::string> cpg = find_companion(path, "cpg");
  if (cpg && encoding_in_cpg(*cpg) != &encoding) {
    fail(Fault::usage, file_name_of(*cpg), " already exists and does not name ", encoding.name());
  }
  // DBFKit's tables are unmarked, which does no harm while they hold only ASCII.
  lacks_mark_ = !cpg && (header_.language == 0 || needs_cpg(encoding));
  needs_mark_ = dialect.style != Style::dbfkit || options.encoding != nullptr ||
                std::any_of(fields.begin(), fields.end(),
                            [](const FieldSpec& field) { return !is_ascii(field.name); });

  std::vector<std::string> names;
  names.reserve(fields.size());
  for (const FieldSpec& field : fields) {
    names.push_back(field.name);
  }
  records_ = std::make_unique<RecordWriter>(header_, std::move(names), encoding, dialect.style,
                                            data, memos_ ? &*memos_ : nullptr);
  records_->stamp_header();
}

PendingFile& NewTable::add_file(const std::string& path, std::string_view content) {
  require_absent(path);
  files_.push_back({path, std::make_shared<PendingFile>(nullptr, folder_of(path))});
  files_.back().content->write(0, content);
  return *files_.back().content;
}

void NewTable::append(Writer::Values values) {
  records_->draft_new(values);
  records_->write();
  needs_mark_ = needs_mark_ || records_->has_drafted_foreign_text();
}

std::vector<std::string> NewTable::publish() {
  if (lacks_mark_ && needs_mark_) {
    add_file(with_extension(files_[0].path, "cpg"), cpg_text_for(encoding_));
  }
  std::vector<std::string> paths;
  paths.reserve(files_.size());
  for (const NewFile& file : files_) {
    paths.push_back(file.path);
  }
  create_files(files_);
  return paths;
}

}  // namespace legacy::dbf
