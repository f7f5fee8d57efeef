// legacy_arrays: the result of a query, column by column, in the buffers that data frames take.
// docs/reference.md has their layouts.

#include <deque>

#include "decoders/base/packed_values.h"
#include "ext/extension/functions/copies.h"
#include "ext/extension/functions/listings.h"
#include "ext/extension/functions/result_columns.h"
#include "ext/extension/host/values.h"

namespace legacy::ext {
namespace {

constexpr Option kLayout{"layout", Option::Kind::choice, Option::Scope::folder, "arrow values"};

// Some rows of a column, packed. A piece stays far below SQLite's longest blob.
struct Piece {
  static constexpr size_t kFullBytes = size_t{16} << 20;

  std::string values;
  size_t rows = 0;
};

struct GatheredColumn {
  void add(Value value, uint64_t row) {
    if (pieces.back().values.size() >= Piece::kFullBytes) {
      pieces.emplace_back();
    }
    pack_value(value, pieces.back().values);
    ++pieces.back().rows;
    if (is_surveyed) {
      survey.see(value, row);
    }
  }

  std::string name;
  DeclaredType declared;
  bool is_surveyed = true;
  TypeSurvey survey{declared};
  std::deque<Piece> pieces{1};
};

struct Buffers {
  std::string marks;
  std::string numbers;
  std::string bytes;
};

void set_bit(std::string& bits, size_t place) {
  bits[place / 8] = static_cast<char>(bits[place / 8] | 1 << place % 8);
}

Buffers arrow_buffers(const Piece& piece, const StrictType& type) {
  const size_t size =
      type.kind == ColumnKind::decimal ? sizeof(Int128)
      : type.has_bytes() || type.kind == ColumnKind::date || type.kind == ColumnKind::time ? 4
                                                                                           : 8;
  const size_t bits = (piece.rows + 7) / 8;
  const size_t first = type.has_bytes() ? 1 : 0;
  Buffers buffers{
      std::string(bits, '\0'),
      std::string(type.kind == ColumnKind::boolean ? bits : (first + piece.rows) * size, '\0')};
  ByteView packed(piece.values);
  std::string scratch;
  for (size_t row = 0; row < piece.rows; ++row) {
    const Value value = unpack_value(packed);
    Int128 number;
    if (!value.is_null()) {
      set_bit(buffers.marks, row);
      if (type.has_bytes()) {
        buffers.bytes += type.bytes_for(value, scratch).value();
      } else {
        number = type.number_for(value).value();
      }
    }
    number.low = type.has_bytes() ? buffers.bytes.size() : number.low;
    if (type.kind != ColumnKind::boolean) {
      std::memcpy(&buffers.numbers[(first + row) * size], &number, size);
    } else if (number.low != 0) {
      set_bit(buffers.numbers, row);
    }
  }
  return buffers;
}

Buffers value_buffers(const Piece& piece) {
  Buffers buffers{std::string(piece.rows, '\0'), std::string(piece.rows * 8, '\0')};
  buffers.bytes.reserve(piece.values.size());
  ByteView packed(piece.values);
  for (size_t row = 0; row < piece.rows; ++row) {
    const Value value = unpack_value(packed);
    int64_t number = value.integer();
    if (value.kind() >= Value::Kind::text) {
      (buffers.bytes += value.bytes()) += '\0';
      number = static_cast<int64_t>(value.bytes().size());
    }
    buffers.marks[row] = static_cast<char>(value.kind());
    std::memcpy(&buffers.numbers[row * 8], &number, 8);
  }
  return buffers;
}

std::vector<GatheredColumn> gather(Connection& connection, const std::string& sql, bool for_arrow) {
  Statement query = prepare_select(connection, sql);
  std::vector<GatheredColumn> columns;
  for (const Column& column : columns_of_result(connection, query)) {
    const DeclaredType declared = declared_type_of(column);
    columns.push_back({column.name, declared,
                       for_arrow || declared.kind == ColumnKind::any ||
                           declared.kind == ColumnKind::date ||
                           declared.kind == ColumnKind::timestamp});
  }
  for (uint64_t row = 1; query.step(); ++row) {
    for (int position = 0; GatheredColumn & column : columns) {
      column.add(value_of(sqlite3_column_value(query.get(), position++)), row);
    }
  }
  return columns;
}

// It takes the column's first piece.
std::vector<OwnedValue> next_row_of(GatheredColumn& column, size_t position, bool for_arrow) {
  const Piece piece = std::move(column.pieces.front());
  column.pieces.pop_front();
  const StrictType type = column.survey.settled_type();
  const Buffers buffers = for_arrow ? arrow_buffers(piece, type) : value_buffers(piece);
  const auto& misfit = column.survey.misfit();
  const uint64_t rounded = column.survey.rounded_row();
  std::vector<OwnedValue> row = {count_value(position + 1),
                                 text_or_null(column.name),
                                 text_or_null(name_of(column.declared.kind)),
                                 truth_value(column.declared.takes_digits),
                                 text_or_null(column.is_surveyed ? name_of(type.kind) : ""),
                                 count_value(type.precision),
                                 count_value(type.scale),
                                 misfit ? count_value(misfit->row) : OwnedValue(),
                                 text_or_null(misfit ? misfit->text : ""),
                                 rounded > 0 ? count_value(rounded) : OwnedValue(),
                                 count_value(piece.rows)};
  for (const std::string* buffer : {&buffers.marks, &buffers.numbers, &buffers.bytes}) {
    row.emplace_back(Value::of_blob(ByteView(*buffer)));
  }
  return row;
}

RowSource start_arrays(const ListingCall& call) {
  const bool for_arrow =
      options_from(options_argument(call.arguments, 1), {&kLayout}).value(kLayout) != "values";
  return
      [columns = gather(call.connection, text_argument(call.arguments[0], "the query"), for_arrow),
       for_arrow, position = size_t{0}]() mutable -> std::optional<ListingRows> {
        position += position < columns.size() && columns[position].pieces.empty() ? 1 : 0;
        if (position == columns.size()) {
          return std::nullopt;
        }
        ListingRows rows;
        rows.push_back(next_row_of(columns[position], position, for_arrow));
        return rows;
      };
}

}  // namespace

constexpr Listing kArraysListing = {
    "legacy_arrays",
    "position INTEGER, name TEXT, kind TEXT, in_digits INTEGER, held_by TEXT, precision INTEGER, "
    "scale INTEGER, misfit_row INTEGER, misfit TEXT, rounded_row INTEGER, rows INTEGER, marks "
    "BLOB, numbers BLOB, bytes BLOB",
    "", start_arrays, "a query"};

}  // namespace legacy::ext
