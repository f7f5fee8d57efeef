#pragma once

#include <vector>

#include "decoders/base/aligned_digits.h"
#include "decoders/base/padded.h"
#include "decoders/contract/fast_path.h"
#include "decoders/formats/dbf/read/header.h"
#include "decoders/formats/dbf/read/memo.h"
#include "decoders/parts/value_builder.h"

namespace legacy::dbf {

// What a cursor needs while it decodes.
struct Workspace {
  Workspace(const Encoding& encoding, const Options& options, const MemoFile& memo_file)
      : values(encoding, options), memos(memo_file) {}

  ValueBuilder values;
  MemoReader memos;
  std::array<char, 16> date{};
};

// Decodes one column, by a function that is chosen when the table is opened.
struct CellDecoder {
  using Function = Value (*)(const CellDecoder& self, ByteView record, Workspace& work);

  Value operator()(ByteView record, Workspace& work) const { return function(*this, record, work); }

  Function function = nullptr;
  Function unless_null = nullptr;
  DecimalShape shape;
  Field field;
  Storage storage;
};

// A C field's bytes up to a NUL, if text precedes that and the rest of an older text follows.
ByteView without_leftovers(ByteView stored);

// One for each field, and a last one for _deleted.
std::vector<CellDecoder> choose_decoders(const Header& header, const Encoding& encoding,
                                         const Options& options);

}  // namespace legacy::dbf
