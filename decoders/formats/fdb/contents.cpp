#include "decoders/formats/fdb/contents.h"

#include "decoders/base/interrupt.h"
#include "decoders/formats/fdb/hash.h"
#include "decoders/formats/fdb/survey.h"
#include "decoders/text/utf8.h"

namespace legacy::fdb {
namespace {

class BytesInMemory final : public StreamInMemory {
 public:
  explicit BytesInMemory(ByteView bytes) : bytes_(bytes) {}

  ByteView whole() const override { return bytes_; }

 private:
  ByteView bytes_;
};

Cell cell_at(ByteView file, uint64_t offset) {
  const auto tag = static_cast<Tag>(file.le<uint32_t>(offset));
  const auto payload = file.le<uint32_t>(offset + 4);
  if (tag > Tag::long_text) {
    fail(Fault::damaged, "a cell has the unknown type ", static_cast<uint32_t>(tag));
  }
  if (tag == Tag::nothing || (payload == kNone && (is_text(tag) || is_wide(tag)))) {
    return {};
  }
  if (!is_text(tag)) {
    return {tag, 0, {is_wide(tag) ? file.le<uint64_t>(payload) : payload}};
  }
  const ByteView text = file.from(payload).until('\0');
  file.u8(payload + text.size());
  return Cell::of_text(tag, text.chars());
}

// `total` counts what the new file will take, since rows that share their cells could claim any
// amount.
void load_rows(const Source& source, ByteView file, const StoredTable& stored, TableContents& table,
               uint64_t& total) {
  const Survey survey(
      source, stored, [](const Problem& problem) { fail(Fault::damaged, problem.message); }, false);
  const uint64_t cells = uint64_t{survey.cells.size()} * table.columns.size();
  if (survey.has_surplus_cells || cells * kCellBytes > file.size()) {
    fail(Fault::damaged, "its rows have more cells than it has columns, or share them");
  }
  require_writable_size(total += cells * kCellBytes);
  table.is_erased.resize(survey.cells.size());
  table.cells.reserve(static_cast<size_t>(cells));
  for (const uint64_t row : survey.cells) {
    may_stop();
    for (size_t column = 0; column < table.columns.size(); ++column) {
      require_writable_size(
          total += table.cells.emplace_back(cell_at(file, row + column * kCellBytes)).text_bytes);
    }
  }
}

void add_key(const TableContents& table, size_t number, RowsByKey& rows) {
  const Cell& key = table.row(number)[0];
  if (key.tag == table.columns[0].tag) {
    const uint64_t bits =
        key.tag == Tag::boolean ? std::min<uint64_t>(key.content.bits, 1) : key.content.bits;
    rows.hashed.emplace(is_text(key.tag) ? text_hash(ByteView(key.text()), LastByte::is_unsigned)
                                         : static_cast<uint32_t>(bits),
                        number);
  } else if (key.tag != Tag::nothing) {
    rows.mistyped.push_back(number);
  }
}

}  // namespace

void TableContents::note_key(size_t number) noexcept {
  try {
    if (by_key) {
      add_key(*this, number, *by_key);
    }
  } catch (const std::exception&) {
    by_key.reset();
  }
}

const RowsByKey& TableContents::rows_by_key() {
  if (by_key) {
    return *by_key;
  }
  RowsByKey rows;
  rows.hashed.reserve(is_erased.size());
  for (size_t number = 0; number < is_erased.size(); ++number) {
    add_key(*this, number, rows);
  }
  return by_key.emplace(std::move(rows));
}

void require_writable_size(uint64_t bytes) {
  if (bytes > INT32_MAX) {
    fail(Fault::too_big, "the file would pass 2 GiB");
  }
}

Contents::Contents(std::shared_ptr<const std::string> file) : original(std::move(file)) {
  if (!original) {
    return;
  }
  const SourcePtr source = stream_source(std::make_shared<BytesInMemory>(ByteView(*original)));
  Reader reader(*source);
  const Directory directory(reader);
  uint64_t total = 0;
  for (uint32_t index = 0; index < directory.size(); ++index) {
    std::string name = concat(index + 1);
    try {
      name = directory.stored_name(index);
      const StoredTable stored = directory.table(index);
      for (const StoredColumn& column : stored.columns) {
        require_writable_size(total += kCellBytes + column.name.size());
      }
      load_rows(*source, ByteView(*original), stored,
                tables.emplace_back(TableContents{name, stored.columns}), total);
    } catch (const Error& error) {
      throw error.within(concat("table ", printable(name)))
          .followed_by("; a write would lose that, so copy what salvage=yes reads to a new file");
    }
  }
}

}  // namespace legacy::fdb
