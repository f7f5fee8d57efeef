#include "ext/frontends/migration/column_types.h"

#include <algorithm>
#include <bit>
#include <tuple>

#include "ext/frontends/rows/sink.h"

namespace frontend {
namespace {

constexpr size_t kDigitsOfBigint = 18;

size_t bytes_for(int64_t lowest, int64_t highest) {
  return lowest >= INT16_MIN && highest <= INT16_MAX   ? 2
         : lowest >= INT32_MIN && highest <= INT32_MAX ? 4
                                                       : 8;
}

void size_integer(PlannedColumn& column, const Field& field, const DeclaredField& declared) {
  const size_t own = field.width > 0 ? (field.width <= 4   ? 2
                                        : field.width <= 9 ? 4
                                                           : 8)
                     : declared.width == 0
                         ? 8
                         : std::clamp<size_t>(std::bit_ceil(declared.width), 2, 8);
  const ColumnFacts& facts = column.facts;
  column.integer_bytes = std::max(
      own, bytes_for(facts.lowest, std::max(facts.highest, column.next_value.value_or(0))));
  if (field.width > kDigitsOfBigint && !column.next_value) {
    column.kind = Kind::decimal;
  }
}

// Binary decimals declare bytes: currency has 19 digits, and BCD 32.
void size_decimal(PlannedColumn& column, const Field& field, const DeclaredField& declared) {
  constexpr uint32_t kUsualPlaces = 4;
  const uint32_t digits = field.width > 0 ? field.width : declared.width <= 8 ? 19 : 32;
  const bool declares_places = field.width > 0 || declared.decimals > 0 ||
                               field.kind == Kind::integer || declared.width == 17;
  const uint32_t places = declares_places ? declared.decimals : kUsualPlaces;
  column.places = std::max<size_t>(places, column.facts.places);
  column.whole_digits = std::max<size_t>(
      {digits - std::min(places, digits), column.facts.whole_digits, column.places == 0 ? 1U : 0U});
}

void size_column(PlannedColumn& column, const Field& field, const DeclaredField& declared) {
  if (column.kind == Kind::integer) {
    size_integer(column, field, declared);
  }
  if (column.kind == Kind::decimal) {
    size_decimal(column, field, declared);
  }
  if (column.kind == Kind::text && field.kind == Kind::text && field.width > 0) {
    column.length = std::max<size_t>(field.width, column.facts.longest);
  }
}

void make_integer_if_whole(PlannedColumn& column) {
  if (column.facts.places == 0 && column.facts.whole_digits <= kDigitsOfBigint) {
    column.kind = Kind::integer;
    column.is_made_integer = true;
    column.integer_bytes = bytes_for(column.facts.lowest, column.facts.highest);
  }
}

}  // namespace

void choose_types(PlannedTable& table, const Dialect& dialect, Plan& plan) {
  for (size_t place = 0; place < table.columns.size(); ++place) {
    PlannedColumn& column = table.columns[place];
    const Field& field = table.heading.fields[place];
    if (field.misfit && (plan.has_exact_types || !dialect.traits().takes_any_value)) {
      plan.note(
          Finding::Sort::retyped, table,
          legacy::concat(place_and_value(field, field.misfit->row, field.misfit->text),
                         " does not fit ", dialect.type_of({.kind = field.kind}, false),
                         ", so that column is ", dialect.type_of({.kind = column.kind}, false)));
    }
    if (!plan.has_exact_types) {
      continue;
    }
    column.kind = field.marks_deleted                                             ? Kind::boolean
                  : column.kind == Kind::any && !dialect.traits().takes_any_value ? Kind::text
                                                                                  : column.kind;
    const std::vector<DeclaredField>& declared = table.source->fields;
    size_column(column, field, place < declared.size() ? declared[place] : DeclaredField());
    const std::string reason = dialect.why_text(column);
    if (!reason.empty()) {
      plan.note(Finding::Sort::retyped, table,
                legacy::concat("column ", field.name, " is text, since ", reason));
    }
    if (!reason.empty() || (column.kind == Kind::decimal && plan.wishes.keeps_digits &&
                            dialect.traits().rounds_decimals)) {
      column.kind = Kind::text;
      column.facts.longest = column.facts.longest_bytes = std::max<size_t>(field.width, 40);
    }
  }
}

bool match_types(PlannedColumn& child, PlannedColumn& parent) {
  const auto sizes_of = [](const PlannedColumn& column) {
    return std::tuple(column.kind, column.length, column.integer_bytes, column.whole_digits,
                      column.places);
  };
  const auto before = std::pair(sizes_of(child), sizes_of(parent));
  if (child.kind != parent.kind && legacy::is_numeric(child.kind) &&
      legacy::is_numeric(parent.kind) &&
      (child.kind == Kind::integer || parent.kind == Kind::integer)) {
    make_integer_if_whole(child.kind == Kind::integer ? parent : child);
  }
  if (child.kind == parent.kind) {
    for (const auto size :
         {&PlannedColumn::integer_bytes, &PlannedColumn::whole_digits, &PlannedColumn::places}) {
      child.*size = parent.*size = std::max(child.*size, parent.*size);
    }
    // A change of the parent's key may be passed on to the child.
    child.length = child.length > 0 && parent.length > 0 ? std::max(child.length, parent.length)
                                                         : child.length;
  }
  return before != std::pair(sizes_of(child), sizes_of(parent));
}

}  // namespace frontend
