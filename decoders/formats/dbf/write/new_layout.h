#pragma once

#include "decoders/contract/alteration.h"
#include "decoders/formats/dbf/read/table.h"
#include "decoders/formats/dbf/write/dialect.h"

namespace legacy::dbf {

// What a table's columns will be after some changes. It writes nothing.
class NewLayout {
 public:
  // A field of the new header, and where its values come from.
  struct Source {
    const Field* old = nullptr;  // null for a new column
    bool is_retyped = false;
    bool is_renamed = false;
    std::string descriptor;
  };

  // Throws for a change that is not allowed. Those to indexes are passed over. The table must
  // outlive it.
  NewLayout(const DbfTable& table, std::span<const Alteration> changes, bool has_cdx);

  const Dialect& dialect() const { return dialect_; }
  const Header& header() const { return header_; }
  const std::string& header_bytes() const { return header_bytes_; }
  // One for each field of the header.
  const std::vector<Source>& sources() const { return sources_; }
  const std::vector<std::string>& names() const { return names_; }
  // Nothing if it is dropped.
  std::optional<size_t> place_of(const Field& old) const;

 private:
  void take_old_descriptors();
  void require_allowed(const Alteration& change) const;
  void apply(const Alteration& change);
  void retype(size_t place, FieldSpec field);
  std::string stored_name(const std::string& name) const;
  std::string null_flags_descriptor() const;
  void mark_version(std::string& bytes) const;
  void assemble();

  const DbfTable& table_;
  const Header& old_;
  const DescriptorShape shape_;
  Dialect dialect_;
  std::string old_bytes_;
  std::string old_null_flags_;  // its descriptor, if there is one
  std::string after_descriptors_;
  std::vector<Source> sources_;
  std::vector<std::string> names_;
  uint8_t least_version_ = 0;  // for Visual FoxPro
  std::string header_bytes_;
  Header header_;
};

}  // namespace legacy::dbf
