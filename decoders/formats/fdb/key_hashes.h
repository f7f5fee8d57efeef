#pragma once

#include <vector>

#include "decoders/contract/table.h"
#include "decoders/formats/fdb/directory.h"
#include "decoders/text/text_encoder.h"

namespace legacy::fdb {

// The hashes under which a table has the rows that a query asks for.
class KeyHashes {
 public:
  KeyHashes(const std::vector<StoredColumn>& columns, const Encoding& encoding)
      : tag_(columns.empty() ? Tag::nothing : columns[0].tag), encoder_(encoding) {}

  // Null if they cannot be told, or a range has more than `most` keys. They may repeat, and last
  // until the next call.
  std::vector<uint32_t>* find(const KeyQuery& query, uint64_t most);

 private:
  bool add(Value key);

  Tag tag_;
  TextEncoder encoder_;
  // Reused from one look-up to the next.
  std::vector<Value> keys_;
  std::vector<uint32_t> hashes_;
  std::string encoded_;
};

}  // namespace legacy::fdb
