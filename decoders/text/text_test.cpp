#include <doctest/doctest.h>

#include <random>

#include "decoders/text/guess.h"
#include "decoders/text/pair_table.h"
#include "decoders/text/text_decoder.h"
#include "decoders/text/text_encoder.h"
#include "decoders/text/utf8.h"

namespace legacy {
namespace {

std::string name_of(std::string_view spelling) {
  const Encoding* encoding = Encoding::named(spelling);
  return encoding != nullptr ? std::string(encoding->name()) : "";
}

std::string guessed(std::string_view text, const char* encoding) {
  std::string stored;
  REQUIRE(TextEncoder(*Encoding::named(encoding)).encode(text, stored));
  EncodingGuess guess;
  guess.add(ByteView(stored));
  return to_utf8(ByteView(stored), *guess.result().encoding);
}

TEST_CASE("the table of pairs reads text as the system does") {
  std::mt19937 random(5);
  for (const char* name : {"cp932", "gbk", "euc-kr", "big5", "euc-jp", "gb18030"}) {
    const Encoding& encoding = *Encoding::named(name);
    SystemConverter system(encoding);
    int read = 0;
    for (int round = 0; round < 20'000; ++round) {
      std::string stored(1 + random() % 5, ' ');
      std::generate(stored.begin(), stored.end(),
                    [&] { return static_cast<char>(random() | random() % 2 * 0xA0); });
      std::array<char, 20> out{};
      if (const char* end = PairTable::of(encoding).decode(ByteView(stored), out.data(), &system)) {
        ++read;
        std::string expected;
        REQUIRE(system.to_utf8(stored, expected));
        REQUIRE(std::string_view(out.data(), static_cast<size_t>(end - out.data())) == expected);
        REQUIRE(PairTable::of(encoding).decode(ByteView(stored), out.data(), nullptr) == end);
      }
    }
    CHECK(read > 2000);
  }
}

TEST_CASE("a page that extends ASCII has no second byte for an ASCII character") {
  for (int number = 1; number < 65536; ++number) {
    const Encoding* page = Encoding::numbered(number);
    for (int byte = 0x80; byte <= 0xFF && page != nullptr && page->extends_ascii() &&
                          page->kind() == Encoding::Kind::single_byte;
         ++byte) {
      REQUIRE(page->glyph(static_cast<uint8_t>(byte)).code >= 0x80);
    }
  }
}

TEST_CASE("encodings are found by their many spellings") {
  constexpr std::pair<const char*, const char*> kSpellings[] = {{"866", "cp866"},
                                                                {"OEM 866", "cp866"},
                                                                {"IBM866", "cp866"},
                                                                {"ANSI 1250\r\n", "windows-1250"},
                                                                {"CP1251", "windows-1251"},
                                                                {"\xEF\xBB\xBFUTF8", "utf-8"},
                                                                {"65001", "utf-8"},
                                                                {"88591", "iso-8859-1"},
                                                                {"885915", "iso-8859-15"},
                                                                {"8859-5", "iso-8859-5"},
                                                                {"latin2", "iso-8859-2"},
                                                                {"koi8r", "koi8-r"},
                                                                {"Big-5", "big5"},
                                                                {"Shift_JIS", "cp932"},
                                                                {"936", "gbk"},
                                                                {"EUC-KR", "euc-kr"},
                                                                {"874", "windows-874"},
                                                                {"OEM", ""},
                                                                {"System", ""},
                                                                {"UTF-16", ""},
                                                                {"<html>404</html>", ""},
                                                                {"0", ""}};
  for (const auto& [spelling, name] : kSpellings) {
    CHECK(name_of(spelling) == name);
  }
}

TEST_CASE("any bytes decode to valid UTF-8") {
  std::mt19937 random(3);
  for (const char* name :
       {"utf-8", "cp932", "gbk", "big5", "euc-kr", "euc-jp", "gb18030", "1253", "palm"}) {
    TextDecoder decoder(*Encoding::named(name));
    for (int round = 0; round < 2000; ++round) {
      std::string bytes(random() % 80, '\0');
      std::generate(bytes.begin(), bytes.end(), [&] { return static_cast<char>(random()); });
      REQUIRE(is_valid_utf8(decoder.decode(ByteView(bytes)).utf8));
    }
  }
}

TEST_CASE("overlong forms, surrogates and numbers past Unicode are not UTF-8") {
  for (const char* bytes :
       {"\xC0\x80", "\xE0\x9F\xBF", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE2\x82"}) {
    CHECK_FALSE(is_valid_utf8(bytes));
  }
  CHECK(is_valid_utf8("\xF4\x8F\xBF\xBF"));
}

TEST_CASE("text that two byte strings decode to cannot be searched by its bytes") {
  std::string stored;
  TextEncoder palm(*Encoding::named("palm"));
  CHECK(palm.encode("…", stored));
  CHECK_FALSE(palm.encode_uniquely("…", stored));
  CHECK_FALSE(TextEncoder(Encoding::undecided()).encode_uniquely("é", stored));
  CHECK_FALSE(TextEncoder(*Encoding::named("1253")).encode("\uFFFD", stored));
}

TEST_CASE("the guess reads sentences, in capitals too") {
  struct Sample {
    std::vector<const char*> encodings;
    std::vector<const char*> texts;
  };
  const std::vector<const char*> western = {"1252", "850", "utf-8"};
  const std::vector<const char*> central = {"1250", "852", "utf-8"};
  const std::vector<Sample> samples = {
      {western,
       {"Le dépôt sera fermé après la fête, dès février",
        "SOCIÉTÉ GÉNÉRALE DES PÊCHES, CRÉTEIL, BESANÇON"}},
      {{"1252", "850", "437"},
       {"Für größere Aufträge gewähren wir Prämien", "MÜLLER & SÖHNE, GETRÄNKE, DÜSSELDORF"}},
      {western,
       {"El camión llegará mañana a Cádiz según el envío", "MUÑOZ GARCÍA, JOSÉ MARÍA, LEÓN"}},
      {western,
       {"A remessa de açúcar não chegou à estação de São João",
        "SÃO GONÇALO, CONCEIÇÃO, MACEIÓ, BELÉM"}},
      {western, {"La quantità è già più alta, perciò arriverà lunedì"}},
      {western, {"Blåbær og rødgrød sælges på torvet i Køge", "VÄSTERÅS, MALMÖ, GÄVLE, SKÖVDE"}},
      {central,
       {"Zboží odešleme příští týden po zaplacení účtu", "ČESKÉ BUDĚJOVICE, PŘEROV, ŽĎÁR, PLZEŇ"}},
      {central,
       {"Przesyłkę wyślemy później, gdy wpłynie należność",
        "ŁÓDŹ, GDAŃSK, ŚWINOUJŚCIE, DĘBLIN, ELBLĄG"}},
      {central,
       {"A fűtőtestek szállítása hétfőn történik Győrből",
        "HÓDMEZŐVÁSÁRHELY, GYŐR, GÖDÖLLŐ, MŰSZAKI"}},
      {central, {"Račun će biti plaćen između četvrtka i petka, uz troškove"}},
      {{"1251", "866", "utf-8"},
       {"Товар будет отправлен после оплаты счёта", "ИВАНОВ ПЕТР СЕРГЕЕВИЧ", "улица садовая"}},
      {{"1251"}, {"Рахунок буде надіслано після її підтвердження", "КИЇВ, ЛЬВІВ, ЗАПОРІЖЖЯ"}},
      {{"1251", "866"}, {"Стоката ще бъде изпратена в четвъртък"}},
      {{"1253", "utf-8"},
       {"Η παραγγελία θα σταλεί την επόμενη εβδομάδα", "ΔΗΜΟΣ ΘΕΣΣΑΛΟΝΙΚΗΣ, ΟΔΟΣ ΑΘΗΝΩΝ"}},
      {{"gbk", "utf-8"}, {"货物将在付款后三天内发出", "浙江省杭州市西湖区"}},
      {{"big5", "utf-8"}, {"貨物將在付款後三天內寄出", "臺北市大安區復興南路"}},
      {{"cp932", "utf-8"},
       {"商品は入金を確認してから発送します", "大阪府堺市北区", "ｶﾌﾞｼｷｶﾞｲｼｬ ﾔﾏﾀﾞｼｮｳﾃﾝ"}},
      {{"euc-kr", "utf-8"}, {"상품은 입금을 확인한 뒤에 보내 드립니다", "서울특별시 종로구"}},
  };
  for (const Sample& sample : samples) {
    for (const char* encoding : sample.encodings) {
      for (const char* text : sample.texts) {
        INFO(std::string(encoding));
        CHECK(guessed(text, encoding) == text);
      }
    }
  }
}

TEST_CASE("a soft line break is no evidence") {
  EncodingGuess guess;
  guess.add(ByteView("a long line \x8D\nand the next"));
  CHECK(guess.result().source == EncodingSource::fallback);
}

TEST_CASE("thin evidence gives Windows-1252") {
  for (const char* text : {"café", "Zoë", "25°", "£5", "Nº 7", "it’s", "Åsa", "Ø", "CAFÉ", "m²",
                           "Þór", "a – b", "Núñez"}) {
    CHECK(guessed(text, "1252") == text);
  }
}

}  // namespace
}  // namespace legacy
