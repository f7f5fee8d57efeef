#pragma once

#include "decoders/contract/structure.h"
#include "decoders/formats/dbf/read/container.h"
#include "decoders/formats/dbf/read/table.h"

// What a Visual FoxPro container declares.
namespace legacy::dbf {

// Read once for each inquiry.
const Container& container_for(const std::string& path, const Options& options,
                               StructureInquiry& inquiry);

// The structure must have the table's indexes already, if keys are wanted.
void add_from_container(const Container& container, const ContainerTable& member,
                        const DbfTable& table, Structure& structure);

// For Format::describe_file: views and procedures.
void describe_container(const std::string& path, const Options& options, Structure& structure,
                        StructureInquiry& inquiry);

}  // namespace legacy::dbf
