#pragma once

#include <memory>
#include <string>
#include <vector>

#include "decoders/catalog/formats.h"
#include "decoders/commits/open_files.h"
#include "decoders/contract/folder.h"
#include "decoders/contract/options.h"
#include "decoders/streams/workers.h"
#include "ext/extension/host/host.h"
#include "ext/extension/host/last_error.h"
#include "ext/extension/host/statement.h"
#include "ext/extension/host/trust.h"
#include "ext/extension/table/places.h"

namespace legacy::ext {

class TableWriter;
class VirtualTable;

// What the modules and functions of one database connection share.
struct Connection {
  Connection(std::shared_ptr<void> its_host, sqlite3* handle, bool is_read_only)
      : host(std::move(its_host)), db(handle), read_only(is_read_only) {}

  // Makes `path` and the paths among the options absolute, and ties the options to this
  // connection. Relative paths are tried in the working directory, then beside database `schema`.
  // That is null for a file that is yet to be created.
  std::string locate(const std::string& path, const char* schema, Options& options) const;
  // Gives the options what the tables of this connection share.
  void tie(Options& options) const;
  // Null for threads=0. Running cursors share one set, so that its limits hold for a whole
  // statement.
  std::shared_ptr<Workers> workers_for(const Options& options);
  // Afterwards `planned` has those of our tables that the query reads. They stay connected while
  // the result lives.
  Statement prepare(const std::string& sql);

  std::shared_ptr<void> host;  // see adopt_host
  sqlite3* db;
  bool read_only;
  bool is_registered = false;
  std::shared_ptr<OpenFiles> open_files = std::make_shared<OpenFiles>();
  std::shared_ptr<Folders> folders = std::make_shared<Folders>(formats());
  std::map<size_t, std::weak_ptr<Workers>> workers;  // by their number
  std::shared_ptr<LastError> last_error = last_error_of(db);
  HostFacts facts;
  Places places;
  // Writable tables that the current transaction created.
  std::vector<TableWriter*> new_tables;
  std::vector<VirtualTable*> planned;
};

// Client data for SQLite, which calls `destroy` when it no longer needs it.
template <class Subject>
struct Registration {
  static void destroy(void* registration) { delete static_cast<Registration*>(registration); }

  std::shared_ptr<Connection> connection;
  const Subject& subject;
};

}  // namespace legacy::ext
