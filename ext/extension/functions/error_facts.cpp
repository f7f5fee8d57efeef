// legacy_last_error(): all the facts of the connection's last error as JSON, or one by its name.

#include "decoders/base/ascii.h"
#include "ext/extension/functions/functions.h"
#include "ext/extension/functions/json.h"
#include "ext/extension/host/guard.h"
#include "ext/extension/host/values.h"

namespace legacy::ext {
namespace {

struct ErrorFact {
  std::string_view name;
  OwnedValue (*of)(const Error&);
};

constexpr ErrorFact kErrorFacts[] = {
    {"kind", [](const Error& error) { return text_or_null(name_of(error.fault())); }},
    {"remedy", [](const Error& error) { return text_or_null(error.facts().remedy); }},
    {"message", [](const Error& error) { return text_or_null(error.facts().message); }},
    {"path", [](const Error& error) { return text_or_null(error.facts().path); }},
    {"record",
     [](const Error& error) {
       const std::optional<uint64_t> record = error.facts().record;
       return record ? count_value(*record + 1) : OwnedValue();
     }},
    {"column", [](const Error& error) { return text_or_null(error.facts().column); }},
    {"text", [](const Error& error) { return OwnedValue(Value::of_text(error.what())); }},
};

OwnedValue all_facts(const Error& error) {
  std::string json;
  for (const ErrorFact& fact : kErrorFacts) {
    json += concat(json.empty() ? '{' : ',', '"', fact.name, "\":", json_of(fact.of(error).get()));
  }
  return text_or_null(json + '}');
}

// Null if there is none.
const ErrorFact* fact_named(const std::string& name) {
  const auto* found =
      std::find_if(std::begin(kErrorFacts), std::end(kErrorFacts),
                   [&](const ErrorFact& fact) { return equal_ignoring_case(fact.name, name); });
  return found != std::end(kErrorFacts) ? found : nullptr;
}

void tell_last_error(sqlite3_context* context, int count, sqlite3_value** values) {
  guarded_whole(sqlite3_context_db_handle(context), context, [&] {
    const LastError& last = **static_cast<std::shared_ptr<LastError>*>(sqlite3_user_data(context));
    const ErrorFact* fact =
        count > 0 ? fact_named(text_argument(values[0], "the fact's name")) : nullptr;
    if (count > 0 && fact == nullptr) {
      // Not thrown, since it would take the place of the error that is asked about.
      sqlite3_result_error(
          context, "legacy_last_error knows kind, remedy, message, path, record, column and text",
          -1);
    } else if (last) {
      set_result(context, (fact != nullptr ? fact->of(*last) : all_facts(*last)).get());
    }
  });
}

}  // namespace

void register_last_error(const std::shared_ptr<Connection>& connection) {
  for (const int count : {0, 1}) {
    require_ok(connection->db,
               sqlite3_create_function_v2(
                   connection->db, "legacy_last_error", count, SQLITE_UTF8 | SQLITE_DIRECTONLY,
                   new std::shared_ptr(connection->last_error), tell_last_error, nullptr, nullptr,
                   [](void* last) { delete static_cast<std::shared_ptr<LastError>*>(last); }));
  }
}

}  // namespace legacy::ext
