#pragma once

#include <map>
#include <string>
#include <vector>

#include "decoders/contract/format.h"
#include "decoders/formats/dbf/read/header.h"

// Visual FoxPro's database container (.dbc): a table that describes other tables.
namespace legacy::dbf {

// A row of it.
struct ContainerObject {
  enum class Property : uint8_t {
    path = 1,
    view_kind = 2,
    comment = 7,
    rule = 9,
    rule_message = 10,
    default_value = 11,
    child_tag = 13,
    insert_trigger = 14,
    update_trigger = 15,
    delete_trigger = 16,
    parent_table = 18,
    parent_tag = 19,
    primary_tag = 20,
    view_sql = 42,
    input_mask = 54,
    caption = 56,
  };

  // Empty if it has none.
  std::string_view operator[](Property property) const {
    const auto found = properties.find(property);
    return found != properties.end() ? std::string_view(found->second) : "";
  }

  std::string name;
  std::map<Property, std::string> properties;
  std::string actions;  // of a relation: a letter each for update, delete and insert
};

struct ContainerTable : ContainerObject {
  std::string stored_path() const;

  std::vector<ContainerObject> fields;
  std::vector<ContainerObject> relations;  // in which it is the child
};

// It never holds the connections, which have passwords.
struct Container {
  // Unless `whole`, only the names of the tables and fields, and the tables' properties.
  Container(std::string file, const Options& options, bool whole);

  // Throws unless it lists that table, with those fields.
  const ContainerTable& table_for(const std::string& table_path, const Header& header) const;

  std::string path;
  std::vector<ContainerTable> tables;
  std::vector<ContainerObject> views;
  std::string procedures;
  std::vector<std::string> flaws;  // that cost one object's properties
};

bool is_container(const Header& header);
// Empty if the table has none. Throws if it is missing.
std::string container_of(const std::string& table_path, const Header& header,
                         const Encoding& encoding, const Options& options);

// One name for each field, or none if the table has no container. Throws if it has one that is
// missing, damaged or does not describe it.
std::vector<std::string> long_column_names(const std::string& table_path, const Header& header,
                                           const Encoding& encoding, const Options& options);

// For Table::unenforced.
std::string code_in_container(const std::string& table_path, const Header& header,
                              const Encoding& encoding, const Options& options);

std::vector<TableEntry> list_container(const std::string& path, const Options& options);

}  // namespace legacy::dbf
