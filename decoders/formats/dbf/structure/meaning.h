#pragma once

#include <map>
#include <string>
#include <vector>

#include "decoders/contract/structure.h"
#include "decoders/formats/dbf/read/table.h"

// What an xBase expression amounts to, as far as that shows without running it.
namespace legacy::dbf {

// Keys, in terms of one table's columns.
class KeyMeanings {
 public:
  // `long_names` is empty, or has one for each field.
  KeyMeanings(const Header& header, const Encoding& encoding,
              const std::vector<std::string>& long_names);

  // Sets its columns, `is_partial` and perhaps `ignores_case`, by its expression and filter.
  void explain(DeclaredIndex& index) const;

 private:
  struct Parts;

  std::optional<size_t> field_named(std::string_view text) const;
  bool add_sum(std::string_view text, bool is_folded, Parts& parts, int depth) const;
  bool add_term(std::string_view text, bool is_folded, Parts& parts, int depth) const;

  const Header& header_;
  std::map<std::string, size_t> positions_;
};

// Sets `default_value` for a constant that suits the field, or else perhaps `default_clock`.
void explain_default(std::string_view expression, const Field& field, const DbfTable& table,
                     DeclaredColumn& column);

}  // namespace legacy::dbf
