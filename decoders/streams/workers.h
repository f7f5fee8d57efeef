#pragma once

#include <memory>

#include "decoders/streams/source.h"

namespace legacy {

// Threads that expand compressed files ahead of the one that reads them, within a fixed amount of
// memory. They touch nothing but their own streams, start only once a fair amount has been read,
// and are joined when this is destroyed. The reader expands for itself whatever they have not
// reached, so it never waits longer than a block takes.
class Workers {
 public:
  explicit Workers(size_t most_threads);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  // One fewer than the processor's, since the reader works too.
  static size_t usual_count();

  // The same bytes and errors as `source.open()`, which must outlive the result. It is quick for
  // reading from the start onwards.
  std::shared_ptr<Stream> read_ahead(const Source& source);
  // How many files after the present one are worth opening early.
  size_t files_wanted_ahead() const;

  class Crew;

 private:
  std::shared_ptr<Crew> crew_;
};

}  // namespace legacy
