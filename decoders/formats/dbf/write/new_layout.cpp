#include "decoders/formats/dbf/write/new_layout.h"

#include "decoders/base/ascii.h"
#include "decoders/commits/pending_file.h"
#include "decoders/formats/dbf/read/container.h"
#include "decoders/formats/dbf/write/descriptors.h"
#include "decoders/system/paths.h"

namespace legacy::dbf {
namespace {

using Change = Alteration::Kind;

// In a descriptor of the classic layout.
constexpr size_t kPlaceByte = 12;
constexpr size_t kFlagsByte = 18;

// A plain table does not show its program, so its first memo file is of the kind that goes with its
// index.
Dialect dialect_of(const DbfTable& table, bool has_cdx) {
  const Header& header = table.files().header;
  if (header.is_visual_foxpro() || header.layout == Layout::level7) {
    return dialect_named(header.is_visual_foxpro() ? "vfp" : "dbase7");
  }
  if (table.options().value(kDialect)) {
    return dialect_to_write(table.options());
  }
  const MemoKind kind = header.has_memo_fields()            ? table.files().memo.layout.kind
                        : has_cdx || header.version == 0xF5 ? MemoKind::fpt
                        : header.version == 0x8B            ? MemoKind::dbt4
                                                            : MemoKind::dbt3;
  Dialect dialect = dialect_named(kind == MemoKind::fpt    ? "foxpro"
                                  : kind == MemoKind::dbt4 ? "dbase4"
                                                           : "dbase3");
  dialect.types = dialect.has('F') ? dialect.types : "CNFDLM";  // shapefiles have F
  return dialect;
}

// dBASE 7 keeps its rules and defaults by the fields' numbers, in three lists.
bool has_properties(ByteView after_descriptors) {
  return after_descriptors.holds(1, 16) &&
         (after_descriptors.le<uint16_t>(1) | after_descriptors.le<uint16_t>(5) |
          after_descriptors.le<uint16_t>(9)) != 0;
}

}  // namespace

NewLayout::NewLayout(const DbfTable& table, std::span<const Alteration> changes, bool has_cdx)
    : table_(table),
      old_(table.files().header),
      shape_(shape_of(old_.layout)),
      dialect_(dialect_of(table, has_cdx)),
      old_bytes_(Reader(*table.files().data).at(0, old_.records.start).chars()) {
  take_old_descriptors();
  for (const Alteration& change : changes) {
    require_allowed(change);
    apply(change);
  }
  if (sources_.empty() || sources_.size() > std::max(dialect_.most_fields, old_.fields.size())) {
    fail(Fault::usage, dialect_.name, " allows 1 to ", dialect_.most_fields, " columns, not ",
         sources_.size());
  }
  assemble();
}

// Some writers' widths hold only for the record's length as it is now, so they are stored as they
// were understood.
void NewLayout::take_old_descriptors() {
  size_t at = shape_.first;
  for (; sources_.size() < old_.fields.size() ||
         (!old_.null_flags.empty() && old_null_flags_.empty());
       at += shape_.size) {
    std::string bytes(ByteView(old_bytes_).sub(at, shape_.size).chars());
    if (bytes[shape_.type] == '0') {
      old_null_flags_ = bytes;
      continue;
    }
    const Field& field = old_.fields.at(sources_.size());
    if (field.type == 'C') {
      overwrite(bytes, shape_.width, le_bytes(static_cast<uint16_t>(field.width)));
    }
    names_.push_back(table_.schema().columns[sources_.size()].name);
    sources_.push_back({.old = &field, .descriptor = std::move(bytes)});
  }
  after_descriptors_ = at < old_bytes_.size() ? old_bytes_.substr(at) : "\x0D";
}

void NewLayout::require_allowed(const Alteration& change) const {
  if (change.kind == Change::drop_table) {
    fail(Fault::usage, "DROP TABLE is for a table of an FDB file; this one is a file of its own");
  }
  if (is_container(old_)) {
    fail(Fault::usage, "it is a Visual FoxPro container, whose layout is fixed");
  }
  if (old_.is_visual_foxpro() && !old_.backlink.empty() && change.kind != Change::retype) {
    fail(Fault::usage,
         "its container lists its columns and tags, and only Visual FoxPro can be trusted to "
         "change that; a column's width can be changed");
  }
  if (old_.layout == Layout::level7 && change.kind != Change::add &&
      change.kind != Change::drop_index && has_properties(ByteView(after_descriptors_))) {
    fail(Fault::usage,
         "its header has rules or defaults that would no longer fit; a column can only be added");
  }
}

std::string NewLayout::stored_name(const std::string& name) const {
  TextEncoder encoder(table_.encoding());
  return stored_name_for(name, dialect_, encoder);
}

void NewLayout::apply(const Alteration& change) {
  if (change.kind == Change::drop_index) {
    return;
  }
  if (change.kind == Change::add) {
    require_new_name(names_, change.name, names_.size());
    FieldSpec field = parse_type(change.name, change.argument, dialect_);
    field.name = stored_name(change.name);
    least_version_ = std::max(least_version_, visual_foxpro_version_for(field));
    sources_.push_back({.descriptor = descriptor(field, dialect_, 0)});
    names_.push_back(change.name);
    return;
  }
  const size_t place = place_of_column(names_, change.name);
  if (change.kind == Change::drop) {
    sources_.erase(sources_.begin() + static_cast<ptrdiff_t>(place));
    names_.erase(names_.begin() + static_cast<ptrdiff_t>(place));
  } else if (change.kind == Change::rename) {
    require_new_name(names_, change.argument, place);
    std::string stored = stored_name(change.argument);
    stored.resize(shape_.name_bytes);
    overwrite(sources_[place].descriptor, 0, stored);
    sources_[place].is_renamed = true;
    names_[place] = change.argument;
  } else {
    retype(place, parse_type(names_[place], change.argument, dialect_));
  }
}

// Whether it may be NULL stays, unless that is stated.
void NewLayout::retype(size_t place, FieldSpec field) {
  Source& source = sources_[place];
  if (field.type == '+' || (source.old != nullptr && source.old->counter)) {
    fail(Fault::usage, "column ", field.name,
         ": a counter can be added, dropped or renamed, but not retyped");
  }
  const bool has_flags =
      old_.is_visual_foxpro() || (old_.layout == Layout::classic && !old_.null_flags.empty());
  const uint8_t flags = has_flags ? ByteView(source.descriptor).u8(kFlagsByte) : 0;
  const bool was_nullable = (flags & kNullableField) != 0;
  const bool keeps_type = upper(source.descriptor[shape_.type]) == field.type;
  field.nullable = field.states_nullable ? field.nullable : was_nullable;
  if (old_.is_visual_foxpro() && !old_.backlink.empty() &&
      (!keeps_type || field.nullable != was_nullable)) {
    fail(Fault::usage, "column ", field.name,
         ": the rules and defaults in its container may rest on its type; only its width can be "
         "changed");
  }
  least_version_ = std::max(least_version_, visual_foxpro_version_for(field));
  const std::string name = source.descriptor.substr(0, shape_.name_bytes);
  field.name.clear();
  source.descriptor = descriptor(field, dialect_, 0);
  overwrite(source.descriptor, 0, name);
  if (has_flags) {
    source.descriptor[kFlagsByte] =
        static_cast<char>(source.descriptor[kFlagsByte] | (keeps_type ? flags & kBinaryField : 0) |
                          (field.nullable ? kNullableField : 0));
  }
  source.is_retyped = true;
}

// Empty if no field needs a bit.
std::string NewLayout::null_flags_descriptor() const {
  uint32_t bits = 0;
  for (const Source& source : sources_) {
    bits += (is_one_of(upper(source.descriptor[shape_.type]), "VQ") ? 1 : 0) +
            ((source.descriptor[kFlagsByte] & kNullableField) != 0 ? 1 : 0);
  }
  if (bits == 0 || (!old_.is_visual_foxpro() && old_null_flags_.empty())) {
    return {};
  }
  std::string bytes =
      old_null_flags_.empty() ? descriptor({"_NullFlags", '0'}, dialect_, 0) : old_null_flags_;
  bytes[shape_.width] = static_cast<char>((bits + 7) / 8);
  return bytes;
}

void NewLayout::mark_version(std::string& bytes) const {
  const bool has_memo = header_.has_memo_fields();
  if (old_.is_visual_foxpro()) {
    bytes[0] = static_cast<char>(std::max(old_.version, least_version_));
  }
  if (has_memo == old_.has_memo_fields()) {
    return;
  }
  if (old_.is_visual_foxpro()) {
    bytes[kFlagsOffset] =
        static_cast<char>((bytes[kFlagsOffset] & ~kHasMemo) | (has_memo ? kHasMemo : 0));
  } else if (old_.layout == Layout::level7 || is_one_of(bytes[0], "\x03\x83\x8B\xF5")) {
    bytes[0] = static_cast<char>(has_memo ? dialect_.version_with_memo : dialect_.version);
    bytes[kFlagsOffset] = static_cast<char>(bytes[kFlagsOffset] & ~(has_memo ? 0 : kHasMemo));
  } else {
    fail(Fault::unsupported, "it is not known how ", old_.dialect(), " marks a table ",
         has_memo ? "with" : "without", " memos");
  }
}

void NewLayout::assemble() {
  const bool stores_places =
      old_.layout == Layout::classic &&
      (old_.is_visual_foxpro() ||
       (!old_.fields.empty() && ByteView(old_bytes_).le<uint32_t>(shape_.first + kPlaceByte) == 1));
  std::string& bytes = header_bytes_ = old_bytes_.substr(0, shape_.first);
  uint32_t length = 1;
  const auto append = [&](std::string one) {
    if (stores_places) {
      overwrite(one, kPlaceByte, le_bytes(length));
    }
    const ByteView view(one);
    length +=
        upper(one[shape_.type]) == 'C' ? view.le<uint16_t>(shape_.width) : view.u8(shape_.width);
    bytes += one;
  };
  for (const Source& source : sources_) {
    append(source.descriptor);
  }
  if (const std::string flags = null_flags_descriptor(); !flags.empty()) {
    append(flags);
  }
  bytes += after_descriptors_;
  length += old_.surplus;
  if (std::max<size_t>(length, bytes.size()) > UINT16_MAX) {
    fail(Fault::usage, "the columns take ", length, " bytes; a record holds at most ", UINT16_MAX);
  }
  overwrite(
      bytes, 8,
      le_bytes(static_cast<uint16_t>(bytes.size())) + le_bytes(static_cast<uint16_t>(length)));

  const auto stream = std::make_shared<PendingFile>(nullptr, folder_of(table_.files().path));
  stream->write(0, bytes);
  Reader reader(stream);
  header_ = read_header(reader);
  const auto is_kept = [](const Source& source, const Field& field) {
    const Field* old = source.is_retyped ? nullptr : source.old;
    return old == nullptr || (old->form == field.form && old->width == field.width &&
                              old->decimals == field.decimals &&
                              (old->short_bit.mask == 0) == (field.short_bit.mask == 0));
  };
  if (header_.surplus != old_.surplus ||
      !std::equal(sources_.begin(), sources_.end(), header_.fields.begin(), header_.fields.end(),
                  is_kept)) {
    fail(Fault::unsupported,
         "its header is so unusual that the other columns would read differently afterwards");
  }
  mark_version(bytes);
  header_.version = static_cast<uint8_t>(bytes[0]);
}

std::optional<size_t> NewLayout::place_of(const Field& old) const {
  const auto found = std::find_if(sources_.begin(), sources_.end(),
                                  [&old](const Source& source) { return source.old == &old; });
  return found != sources_.end() ? std::optional<size_t>(found - sources_.begin()) : std::nullopt;
}

}  // namespace legacy::dbf
