#pragma once

#include <memory>
#include <span>
#include <string>

#include "decoders/commits/transaction.h"
#include "decoders/formats/dbf/owners/ownership.h"

// Taking hold of a table's files in order to write.
namespace legacy::dbf {

// Undoes a commit that was left unfinished, and then finds the indexes.
TableIndexes recover_and_find_indexes(const std::string& path, const Options& options);

// The connection's transaction on the table, which is begun if need be.
std::shared_ptr<Transaction> join_transaction(const std::string& path, const Options& options,
                                              std::span<const FoundIndex> indexes);

// Call it once the table is locked. Until then, a running program may have been between writing a
// record and its keys. Throws Fault::busy if that misled the search.
void confirm_indexes(const std::string& path, const Options& options, TableIndexes& indexes);

}  // namespace legacy::dbf
