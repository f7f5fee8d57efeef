#pragma once

#include "decoders/base/interrupt.h"
#include "decoders/formats/dbf/read/header.h"

namespace legacy::dbf {

// A table's records, deleted ones too, by their numbers from 1.
class Records {
 public:
  Records(Reader reader, const RecordArea& area, uint32_t count)
      : reader_(std::move(reader)), area_(area), count_(count) {}

  uint32_t count() const { return count_; }
  // As Row::bytes. It lasts until the next call.
  ByteView at(uint32_t number) { return area_.record(reader_, number - 1); }

  template <class Visit>
  void for_each(Visit visit) {
    for (uint32_t done = 0; done < count_; ++done) {
      may_stop_at(done);
      visit(at(done + 1), done + 1);
    }
    reader_.verify();
  }

 private:
  Reader reader_;
  RecordArea area_;
  uint32_t count_;
};

}  // namespace legacy::dbf
