#include <bit>
#include <utility>

#include "decoders/formats/fdb/contents.h"
#include "decoders/formats/fdb/hash.h"

namespace legacy::fdb {
namespace {

size_t padded_size(size_t text_bytes) { return text_bytes / 4 * 4 + 4; }

uint32_t hash_of(const Cell& key) {
  if (is_text(key.tag)) {
    return text_hash(ByteView(key.text()), LastByte::is_unsigned);
  }
  return static_cast<uint32_t>(key.tag == Tag::boolean ? std::min<uint64_t>(key.content.bits, 1)
                                                       : key.content.bits);
}

// The next power of two for the number of different keys.
uint32_t bucket_count_for(const std::vector<Cell>& keys) {
  std::vector<std::pair<uint64_t, std::string_view>> different;
  for (const Cell& key : keys) {
    if (key.tag != Tag::nothing) {
      different.emplace_back(is_text(key.tag) ? hash_of(key) : key.content.bits,
                             is_text(key.tag) ? key.text() : "");
    }
  }
  std::sort(different.begin(), different.end());
  return keys.empty() ? 0
                      : std::bit_ceil(static_cast<uint32_t>(
                            std::unique(different.begin(), different.end()) - different.begin()));
}

class Arrangement {
 public:
  explicit Arrangement(const Contents& contents) {
    std::vector<const TableContents*> tables;
    for (const TableContents& table : contents.tables) {
      tables.insert(tables.end(), table.is_dropped ? 0 : 1, &table);
    }
    std::stable_sort(tables.begin(), tables.end(),
                     [](const auto* a, const auto* b) { return a->name < b->name; });
    out_.reserve(contents.original ? contents.original->size() / 8 * 9 : 0);
    size_t entry = claim(8 + tables.size() * 8) + 8;
    put(0, {tables.size(), entry});
    for (const TableContents* table : tables) {
      const size_t schema = add_schema(*table);
      put(std::exchange(entry, entry + 8), {schema, add_rows(*table)});
    }
  }

  std::string take() { return std::move(out_); }

 private:
  // Returns the offset of so many new bytes.
  size_t claim(uint64_t bytes, char filling = '\0') {
    require_writable_size(out_.size() + bytes);
    out_.append(static_cast<size_t>(bytes), filling);
    return out_.size() - static_cast<size_t>(bytes);
  }

  void put(size_t offset, std::initializer_list<size_t> words) {
    for (const size_t word : words) {
      const auto stored = static_cast<uint32_t>(word);
      std::memcpy(&out_[std::exchange(offset, offset + 4)], &stored, sizeof stored);
    }
  }

  size_t add_text(std::string_view text) {
    const size_t offset = claim(padded_size(text.size()));
    text.copy(&out_[offset], text.size());
    return offset;
  }

  size_t add_schema(const TableContents& table) {
    const size_t schema = claim(12);
    size_t entry = claim(table.columns.size() * 8);
    put(schema, {table.columns.size(), add_text(table.name), entry});
    for (const StoredColumn& column : table.columns) {
      put(std::exchange(entry, entry + 8),
          {static_cast<size_t>(column.tag), add_text(column.name)});
    }
    return schema;
  }

  size_t add_rows(const TableContents& table) {
    std::vector<std::span<const Cell>> rows;
    std::vector<Cell> keys;
    for (size_t row = 0; row < table.is_erased.size(); ++row) {
      if (!table.is_erased[row]) {
        rows.push_back(table.row(row));
        keys.push_back(table.columns.empty() ? Cell() : rows.back()[0]);
      }
    }
    const uint32_t bucket_count = bucket_count_for(keys);
    const size_t hash_table = claim(8);
    const size_t buckets = claim(uint64_t{bucket_count} * 4, '\xFF');
    put(hash_table, {bucket_count, buckets});
    const size_t nodes = claim(uint64_t{rows.size()} * 8);
    const size_t headers = claim(uint64_t{rows.size()} * 8);
    const size_t row_bytes = table.columns.size() * kCellBytes;
    const size_t cells = claim(uint64_t{rows.size()} * row_bytes);
    // From the last, so that each row goes to the front of its chain.
    for (size_t row = rows.size(); row-- > 0;) {
      const size_t bucket = buckets + size_t{hash_of(keys[row]) & (bucket_count - 1)} * 4;
      put(nodes + row * 8, {headers + row * 8, ByteView(out_).le<uint32_t>(bucket)});
      put(bucket, {nodes + row * 8});
      put(headers + row * 8, {table.columns.size(), cells + row * row_bytes});
    }
    add_cells(rows, cells);
    return hash_table;
  }

  // The 64-bit numbers follow in their order, and then the texts by their padded length.
  void add_cells(const std::vector<std::span<const Cell>>& rows, size_t offset) {
    std::vector<std::pair<const Cell*, size_t>> texts;
    for (const std::span<const Cell>& row : rows) {
      for (const Cell& cell : row) {
        size_t payload = is_text(cell.tag) ? 0 : static_cast<size_t>(cell.content.bits);
        if (is_wide(cell.tag)) {
          payload = claim(8);
          overwrite(out_, payload, le_bytes(cell.content.bits));
        } else if (is_text(cell.tag)) {
          texts.emplace_back(&cell, offset + 4);
        }
        put(std::exchange(offset, offset + kCellBytes), {static_cast<size_t>(cell.tag), payload});
      }
    }
    std::stable_sort(texts.begin(), texts.end(), [](const auto& a, const auto& b) {
      return a.first->text_bytes / 4 < b.first->text_bytes / 4;
    });
    for (const auto& [cell, payload] : texts) {
      put(payload, {add_text(cell->text())});
    }
  }

  std::string out_;
};

}  // namespace

std::string Contents::bytes() const { return Arrangement(*this).take(); }

}  // namespace legacy::fdb
