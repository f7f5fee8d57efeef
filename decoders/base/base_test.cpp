#include <doctest/doctest.h>

#include <cstdlib>
#include <random>

#include "decoders/base/aligned_digits.h"
#include "decoders/base/crc32.h"
#include "decoders/base/dates.h"
#include "decoders/base/names.h"
#include "decoders/base/needle.h"
#include "decoders/base/numbers.h"
#include "decoders/base/padded.h"
#include "decoders/base/spelled.h"

namespace legacy {
namespace {

Decimal decimal(std::string_view text) { return parse_decimal(text).value(); }

uint32_t below(std::mt19937& random, uint32_t end) { return static_cast<uint32_t>(random() % end); }

std::string random_text(std::mt19937& random, size_t length, std::string_view alphabet) {
  std::string text(length, ' ');
  std::generate(text.begin(), text.end(), [&] { return alphabet[random() % alphabet.size()]; });
  return text;
}

TEST_CASE("a view refuses every range that leaves it") {
  const ByteView view(std::string_view("\1\2\3\4"));
  CHECK(view.le<uint16_t>(2) == 0x0403);
  CHECK(view.be<uint32_t>(0) == 0x01020304);
  CHECK(view.from(4).empty());
  CHECK_THROWS_AS(view.le<uint16_t>(3), Error);
  CHECK_THROWS_AS(view.from(5), Error);
  CHECK_THROWS_AS(view.sub(2, UINT64_MAX), Error);
  CHECK_THROWS_AS(view.sub(UINT64_MAX, 2), Error);
}

TEST_CASE("CRC-32 has the standard check value, in one piece or two") {
  CHECK(crc32(ByteView("123456789")) == 0xCBF43926);
  CHECK(crc32(ByteView("456789"), crc32(ByteView("123"))) == 0xCBF43926);
}

TEST_CASE("names stay apart within a length") {
  UniqueNames names;
  CHECK(names.claim("customer_name", 10) == "customer_n");
  CHECK(names.claim("CUSTOMER_NO", 10) == "CUSTOMER_2");
  CHECK(names.claim("customer_2", 10) == "customer_3");
}

TEST_CASE("every day of ten thousand years converts both ways") {
  CHECK(day_of({1970, 1, 1}) == 2440588);
  CHECK(date_text(date_of(kDayBeforeYear1 + 1)) == "0001-01-01");
  CHECK(date_text(date_of(kLastDay)) == "9999-12-31");
  int64_t wrong = 0;
  for (int64_t day = kDayBeforeYear1 + 1; day <= kLastDay; ++day) {
    wrong += is_valid(date_of(day)) && day_of(date_of(day)) == day ? 0 : 1;
    std::array<char, 12> dashed{};
    write_dashed_day(day, dashed.data());
    wrong += dashed.data() == date_text(date_of(day)) ? 0 : 1;
  }
  CHECK(wrong == 0);
}

TEST_CASE("a compact date is accepted exactly when it exists") {
  for (const int year : {0, 1, 1900, 2000, 2023, 2024, 9999}) {
    for (int rest = 0; rest < 1500; ++rest) {
      const std::string digits = std::to_string(100'000'000 + year * 10'000 + rest).substr(1);
      std::array<char, 16> out{};
      const bool written = write_dashed_date(ByteView(digits).le<uint64_t>(0), out.data());
      REQUIRE(std::string(written ? out.data() : "") == date_text({year, rest / 100, rest % 100}));
    }
  }
}

TEST_CASE("timestamps parse only in full") {
  CHECK(timestamp_text(parse_timestamp("2020-02-29T23:59:59.5").value()) ==
        "2020-02-29 23:59:59.500");
  CHECK(parse_timestamp("2020-02-29 07:05").value().millis == 25'500'000);
  for (const char* text : {"", "2021-02-29", "2020-1-1", "2020-01-01 ", "2020-01-01 24:00",
                           "2020-01-01 10:00:00.", "2020-01-01 10:00:00.0001"}) {
    CHECK_FALSE(parse_timestamp(text));
  }
}

TEST_CASE("decimals round half away from zero, on their digits") {
  CHECK(fixed_text(decimal("2.675"), 2) == "2.68");
  CHECK(fixed_text(decimal("-99.995"), 2) == "-100.00");
  CHECK(fixed_text(decimal("-0.004"), 2) == "0.00");
  CHECK(fixed_text(decimal("5e-1"), 0) == "1");
  CHECK(fixed_text(decimal("5e-2"), 0) == "0");
  CHECK(fixed_text(decimal("1.5E3"), 1) == "1500.0");
  CHECK_FALSE(fixed_text(decimal("1e400"), 0));
  CHECK(scaled_text(INT64_MIN, 4) == "-922337203685477.5808");
}

TEST_CASE("lost digits are noticed") {
  CHECK_FALSE(loses_digits(decimal("0.100000000000000000000")));
  CHECK_FALSE(loses_digits(decimal("123456789012.345")));
  CHECK(loses_digits(decimal("9007199254740993.0")));
  CHECK(loses_digits(decimal("1e999")));
}

TEST_CASE("vector trimming agrees with its definition") {
  std::mt19937 random(1);
  for (int round = 0; round < 50'000; ++round) {
    const uint32_t width = below(random, 260);
    const size_t length = random() % (width + 1);
    const std::string record =
        random_text(random, kBlockLead, {"x \0\xFF", 4}) +
        random_text(random, length,
                    std::string_view("abcdefgh  \0\xE9", round % 2 == 0 ? 10 : 12)) +
        random_text(random, width - length, {" \0", 2});
    const TextShape shape(width);
    std::string copy(kBlockLead + width, '?');
    const TrimmedText fast =
        trim_text(ByteView(record), kBlockLead, shape, copy.data() + kBlockLead);
    const TrimmedText slow = portable::trim_text(ByteView(record), kBlockLead, shape, nullptr);
    REQUIRE(std::pair(fast.size, fast.plain) == std::pair(slow.size, slow.plain));
    REQUIRE(copy.substr(kBlockLead, fast.size) == record.substr(kBlockLead, fast.size));

    const TrimmedText slow_cut =
        portable::cut_text(ByteView(record), kBlockLead, shape, copy.data());
    copy.assign(copy.size(), '?');
    const TrimmedText cut = cut_text(ByteView(record), kBlockLead, shape, copy.data() + kBlockLead);
    REQUIRE(std::pair(cut.size, cut.plain) == std::pair(slow_cut.size, slow_cut.plain));
    REQUIRE(copy.substr(kBlockLead, cut.size) == record.substr(kBlockLead, cut.size));
  }
}

TEST_CASE("a needle is found where a plain search finds it") {
  std::mt19937 random(3);
  int found = 0;
  for (int round = 0; round < 50'000; ++round) {
    constexpr std::string_view kLetters("aAb @`\xE1\xC1\0", 9);
    const std::string needle = random_text(random, below(random, 5), kLetters);
    const std::string text = random_text(random, below(random, 70), kLetters);
    const bool is_there = lowered(text).find(lowered(needle)) != std::string::npos;
    REQUIRE(Needle(needle).is_in(ByteView(text)) == is_there);
    found += is_there ? 1 : 0;
  }
  CHECK((found > 10'000 && found < 40'000));
}

TEST_CASE("the quick readings of a long number agree with the thorough one") {
  std::mt19937 random(4);
  int plain = 0;
  int written = 0;
  int with_whole_part = 0;
  for (int round = 0; round < 100'000; ++round) {
    const uint32_t width = 18 + below(random, 15);
    std::string field = random_text(random, width, "0123456789");
    const size_t spaces = below(random, width - 15);
    field.replace(0, spaces, spaces, ' ');
    field[width - 16] = '.';
    field[round % 2 == 0 ? spaces : random() % width] = "-- 7.,e+E"[random() % 9];
    INFO(field);
    const std::optional<Decimal> thorough = parse_decimal(field);
    if (const Value number = plain_real(field); !number.is_null()) {
      ++plain;
      REQUIRE(number == Value::of_real(real_of(thorough.value())));
      REQUIRE(number.real() == std::strtod(field.c_str(), nullptr));
    }
    const std::string record = random_text(random, kBlockLead, "1-. ") + field;
    if (const uint32_t size = WrittenNumber::in(ByteView(record), kBlockLead, width).size) {
      ++written;
      std::string digits;
      write_digits(thorough.value(), digits);
      REQUIRE(digits == field.substr(width - size));
    }
    if (const auto whole = WholePart(width, 15).in(ByteView(record), kBlockLead)) {
      ++with_whole_part;
      REQUIRE(std::abs(real_of(thorough.value()) - static_cast<double>(*whole)) <= 2);
    }
  }
  CHECK((plain > 10'000 && written > 10'000 && with_whole_part > 10'000));
  for (const char* odd :
       {"inf", "nan", "-infinity", "1e999", "+1.5", "1,5", "- 5", "1e", "", "  "}) {
    CHECK(plain_real(odd).is_null());
  }
  CHECK(plain_real("-0.0") == Value::of_real(0));
}

TEST_CASE("vector digit parsing agrees with its definition and with strtod") {
  std::mt19937 random(2);
  int regular = 0;
  for (int round = 0; round < 100'000; ++round) {
    const uint32_t width = 1 + below(random, 22);
    const uint32_t decimals = below(random, std::min(width, 15U));
    std::string field = random_text(random, width, "0123456789");
    const size_t spaces = random() % (width + 1);
    field.replace(0, spaces, spaces, ' ');
    field[width - decimals - 1] = decimals > 0 ? '.' : field.back();
    field[round % 2 == 0 ? std::min<size_t>(spaces, width - 1) : random() % width] =
        "-- 7.,*:/"[random() % 9];
    const std::string record = random_text(random, kBlockLead, "1-. ") + field;
    const DecimalShape shape(width, decimals);
    const auto scaled = scaled_decimal(ByteView(record), kBlockLead, shape);
    INFO(field);
    REQUIRE(scaled == portable::scaled_decimal(ByteView(record), kBlockLead, width, decimals));
    if (scaled) {
      ++regular;
      REQUIRE(static_cast<double>(*scaled) / kPowersOfTen[decimals] ==
              std::strtod(field.c_str(), nullptr));
      REQUIRE(real_of(decimal(field)) == std::strtod(field.c_str(), nullptr));
    }
  }
  CHECK(regular > 10'000);
}

}  // namespace
}  // namespace legacy
