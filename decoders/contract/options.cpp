#include "decoders/contract/options.h"

#include <charconv>

#include "decoders/base/ascii.h"
#include "decoders/base/error.h"
#include "decoders/text/encoding.h"

namespace legacy {
namespace {

[[noreturn]] void bad_value(const Option& option, std::string_view value,
                            std::string_view expected) {
  fail(Fault::usage, option.name, "= must be ", expected, ", not '", value, '\'');
}

bool flag_value(const Option& option, std::string_view value) {
  const bool yes = lists_word("yes true on 1", lowered(value));
  if (!yes && !lists_word("no false off 0", lowered(value))) {
    bad_value(option, value, "yes or no");
  }
  return yes;
}

uint64_t size_value(const Option& option, std::string_view value) {
  const std::string text = lowered(value);
  uint64_t count = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), count);
  const std::string_view unit = trimmed(end);
  const int shift = lists_word("k kb", unit)   ? 10
                    : lists_word("m mb", unit) ? 20
                    : lists_word("g gb", unit) ? 30
                                               : 0;
  if (failure != std::errc() || (shift == 0 && !unit.empty()) || count > UINT64_MAX >> shift) {
    bad_value(option, value, "a size such as 0, 500000 or '64MB'");
  }
  return count << shift;
}

const Encoding* encoding_value(std::string_view value) {
  const Encoding* encoding = Encoding::named(value);
  if (encoding == nullptr) {
    fail(Fault::usage, "unknown encoding '", value,
         "'; use a name such as utf-8, windows-1251, cp866, iso-8859-2, koi8-r, gbk, big5 or "
         "shift_jis");
  }
  return encoding;
}

// The one spelling of the value that formats see.
std::string checked(const Option& option, std::string_view value) {
  switch (option.kind) {
    case Option::Kind::flag:
      return flag_value(option, value) ? "yes" : "no";
    case Option::Kind::choice:
      if (!lists_word(option.choices, lowered(value))) {
        bad_value(option, value, replace_all(option.choices, ' ', " or "));
      }
      return lowered(value);
    case Option::Kind::count:
      if (value.empty() || value.size() > 9 || !all_digits(value)) {
        bad_value(option, value, "a whole number");
      }
      return concat(size_value(option, value));
    case Option::Kind::size:
      return concat(size_value(option, value));
    case Option::Kind::encoding:
      return std::string(encoding_value(value)->name());
    default:
      if (value.empty() && option.kind != Option::Kind::name) {
        fail(Fault::usage, option.name, "= needs a value");
      }
      return std::string(value);
  }
}

}  // namespace

void Options::set(const Option& option, std::string_view value) {
  if (&option == &kEncoding) {
    encoding = encoding_value(value);
  } else if (&option == &kIndexLimit) {
    index_limit = size_value(option, value);
  } else if (&option == &kSalvage || &option == &kStrict || &option == &kMmap) {
    (&option == &kSalvage  ? salvage
     : &option == &kStrict ? strict
                           : mmap) = flag_value(option, value);
  } else {
    std::string spelling = checked(option, value);
    std::erase_if(given, [&](const auto& each) { return each.first->name == option.name; });
    given.emplace_back(&option, std::move(spelling));
  }
}

std::optional<std::string> Options::value(const Option& option) const {
  for (const auto& [each, text] : given) {
    if (each->name == option.name) {
      return text;
    }
  }
  return std::nullopt;
}

bool Options::is_on(const Option& flag, bool otherwise) const {
  const std::optional<std::string> text = value(flag);
  return text ? text == "yes" : otherwise;
}

}  // namespace legacy
