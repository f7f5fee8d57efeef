#include "decoders/formats/fdb/key_hashes.h"

#include "decoders/base/numbers.h"
#include "decoders/formats/fdb/hash.h"
#include "decoders/formats/fdb/survey.h"

namespace legacy::fdb {

std::vector<uint32_t>* KeyHashes::find(const KeyQuery& query, uint64_t most) {
  keys_.clear();
  hashes_.clear();
  return is_hashed(tag_) && query.list(keys_, most) &&
                 std::all_of(keys_.begin(), keys_.end(), [this](Value key) { return add(key); })
             ? &hashes_
             : nullptr;
}

// False if its hash cannot be told. A key of the wrong kind equals no cell.
bool KeyHashes::add(Value key) {
  if (!is_text(tag_)) {
    if (const auto integer = exact_integer(key)) {
      hashes_.push_back(static_cast<uint32_t>(*integer));
    }
    return true;
  }
  if (!key.is_text() || !encoder_.encode_uniquely(key.bytes(), encoded_)) {
    return false;
  }
  hashes_.push_back(text_hash(ByteView(encoded_), LastByte::is_unsigned));
  hashes_.push_back(text_hash(ByteView(encoded_), LastByte::is_signed));
  return true;
}

}  // namespace legacy::fdb
