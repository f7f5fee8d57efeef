#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace frontend::parquet {

// Numbers the distinct values of a chunk. It must not be given more than 65,535.
class Dictionary {
 public:
  size_t size() const { return starts_.size() - 1; }
  // All values, end to end.
  const std::string& bytes() const { return bytes_; }
  std::string_view at(size_t number) const {
    return {bytes_.data() + starts_[number], starts_[number + 1] - starts_[number]};
  }

  // A new value gets the next number.
  uint16_t number_of(std::string_view value) {
    uint16_t& slot = slot_for(value);
    if (slot != 0) {
      return static_cast<uint16_t>(slot - 1);
    }
    starts_.push_back(static_cast<uint32_t>((bytes_ += value).size()));
    slot = static_cast<uint16_t>(size());
    if (size() * 3 > slots_.size()) {
      slots_.assign(slots_.size() * 2, 0);
      for (size_t number = 0; number < size(); ++number) {
        slot_for(at(number)) = static_cast<uint16_t>(number + 1);
      }
    }
    return static_cast<uint16_t>(size() - 1);
  }

 private:
  uint16_t& slot_for(std::string_view value) {
    for (size_t place = std::hash<std::string_view>()(value);; ++place) {
      if (uint16_t& slot = slots_[place & (slots_.size() - 1)];
          slot == 0 || at(slot - 1U) == value) {
        return slot;
      }
    }
  }

  std::string bytes_;
  std::vector<uint32_t> starts_ = {0};
  std::vector<uint16_t> slots_ = std::vector<uint16_t>(16);  // one more than a value's number
};

}  // namespace frontend::parquet
