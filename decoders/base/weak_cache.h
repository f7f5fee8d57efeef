#pragma once

#include <map>
#include <memory>
#include <mutex>

namespace legacy {

// Lets any threads share what one of them has made, for as long as one holds it.
template <class Key, class Thing>
class WeakCache {
 public:
  // Null if none is held.
  std::shared_ptr<Thing> known(const Key& key) {
    const std::lock_guard lock(mutex_);
    const auto found = things_.find(key);
    return found != things_.end() ? found->second.lock() : nullptr;
  }

  // `settle` gets the one that is known, or null, and returns the one to use.
  template <class Settle>
  std::shared_ptr<Thing> find(const Key& key, Settle settle) {
    const std::lock_guard lock(mutex_);
    if (things_.size() >= sweep_at_) {
      std::erase_if(things_, [](const auto& entry) { return entry.second.expired(); });
      sweep_at_ = things_.size() * 2 + 64;
    }
    std::weak_ptr<Thing>& known = things_[key];
    std::shared_ptr<Thing> thing = settle(known.lock());
    known = thing;
    return thing;
  }

 private:
  std::mutex mutex_;
  std::map<Key, std::weak_ptr<Thing>> things_;
  size_t sweep_at_ = 64;
};

}  // namespace legacy
