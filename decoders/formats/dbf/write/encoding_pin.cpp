#include "decoders/formats/dbf/write/encoding_pin.h"

#include "decoders/base/ascii.h"
#include "decoders/base/interrupt.h"
#include "decoders/formats/dbf/read/language_driver.h"
#include "decoders/system/paths.h"
#include "decoders/text/utf8.h"
#include "decoders/tree/location.h"

namespace legacy::dbf {

bool has_foreign_text(DbfTable& table) {
  const std::vector<Field>& fields = table.files().header.fields;
  MemoReader memos(table.files().memo);
  Reader reader(*table.files().data);
  bool found = false;
  const auto note = [&](ByteView text) {
    found = found || !is_ascii(text.chars());
    if (!is_ascii(text.chars()) && is_valid_utf8(text.chars())) {
      fail(Fault::usage, "it names no encoding, and some of its text is UTF-8",
           by_encoding("; give encoding="));
    }
  };
  for (uint64_t number = 0, count = table.record_count(); number < count; ++number) {
    may_stop_at(number);
    const ByteView record = table.files().header.records.record(reader, number);
    for (const Field& field : fields) {
      if (field.form == Form::text || field.form == Form::varchar) {
        note(field.in(record));
      } else if (field.form == Form::text_memo) {
        note(memos.text_if_readable(field.in(record)));
      }
    }
  }
  return found;
}

void EncodingPin::before_change(bool writes_foreign_text) {
  if (writes_foreign_text || table_.schema().encoding.source == EncodingSource::guess) {
    pin(true);
  }
}

void EncodingPin::before_pack() { pin(false); }

void EncodingPin::pin(bool even_if_ascii) {
  const Encoding* encoding = table_.schema().encoding.encoding;
  const EncodingSource source = table_.schema().encoding.source;
  if (settled_ || source == EncodingSource::cpg || source == EncodingSource::header) {
    return;
  }
  if (source == EncodingSource::fallback && !has_foreign_text(table_) && !even_if_ascii) {
    return;
  }
  const std::string cpg = cpg_path_of(table_.files().path);
  if (stamp_of(cpg)) {
    if (source != EncodingSource::option) {
      fail(Fault::usage, file_name_of(cpg),
           " names no encoding, so that of the table is only a guess, ", encoding->name(),
           by_encoding("; correct that file, or give encoding="));
    }
  } else if (source != EncodingSource::option ||
             encoding_in_header(table_.files().header) != encoding) {
    folder_changes_.create(cpg, cpg_text_for(*encoding));
  }
  settled_ = true;
}

}  // namespace legacy::dbf
