#include "decoders/text/languages.h"

#include <algorithm>

namespace legacy {
namespace {

constexpr Language kLanguages[] = {
#include "decoders/text/letter_pairs.inc"
};

constexpr std::u32string_view kSimplified =
    U"的一是不了在人有我他这个们中来上大为和国地到以说时要就出会可也你对生能而子那得于着下自之年"
    U"过发后作里用道行所然家种事成方多经么去法学如都同现当没动面起看定天分还进好小部其些主样理心"
    U"她本前开但因只从想实日军者意无力它与长把机十民第公此已工使情明性知全三又关点正业外将两高间"
    U"由问很最重并物手应战向头文体政美相见被利什二等产或新己制身果加西斯月话合回特代内信表化老给"
    U"世位次度门任常先海通教儿原东声提立及比员解水名真论处走义各入几口认条平系气题活更别打女变四"
    U"神总何电数安少报才结反受目太量再感建务做接必场件计管期市直德资命山金指克许统区保至队形社便"
    U"空决治展马科司五基眼书非则听白却界达光放强即像难且权思王象完设式色路记南品住告类求据程北边"
    U"张该交规万取拉格望觉术领共确传师观清今切院省县镇乡村街号楼江河湖州京城阳林龙华李刘陈杨黄赵"
    U"周吴徐孙朱云广宁津川庆福苏商银股份限价单编码称型备注址姓男语简字额客户货车店厂园岛湾港台油"
    U"药医校元";
constexpr std::u32string_view kTraditional =
    U"的一是不了在人有我他這個們中來上大為和國地到以說時要就出會可也你對生能而子那得於著下自之年"
    U"過發後作裡用道行所然家種事成方多經麼去法學如都同現當沒動面起看定天分還進好小部其些主樣理心"
    U"她本前開但因只從想實日軍者意無力它與長把機十民第公此已工使情明性知全三又關點正業外將兩高間"
    U"由問很最重並物手應戰向頭文體政美相見被利什二等產或新己制身果加西斯月話合回特代內信表化老給"
    U"世位次度門任常先海通教兒原東聲提立及比員解水名真論處走義各入幾口認條平系氣題活更別打女變四"
    U"神總何電數安少報才結反受目太量再感建務做接必場件計管期市直德資命山金指克許統區保至隊形社便"
    U"空決治展馬科司五基眼書非則聽白卻界達光放強即像難且權思王象完設式色路記南品住告類求據程北邊"
    U"張該交規萬取拉格望覺術領共確傳師觀清今切院省縣鎮鄉村街號樓江河湖州京城陽林龍華李劉陳楊黃趙"
    U"周吳徐孫朱雲廣臺台灣雄桃竹蘭里段巷弄商銀股份限價單編碼稱型備註址姓男語字額客戶貨車店廠園島"
    U"港油藥醫校元";
constexpr std::u32string_view kJapanese =
    U"日一国会人年大十二本中長出三同時政事自行社見月分議後前民生連五発間対上部東者党地合市業内相"
    U"方四定今回新場金員九入選立開手米力学問高代明実円関決子動京全目表戦経通外最言氏現理調体化田"
    U"当八六約主題下首意法不来作性的要用制治度務強気小七成期公持野協取都和統以機平総加山思家話世"
    U"受区領多県続進正安設保改数記院女初北午指権心界支第産結百派点教報済書府活原先共得解名交資予"
    U"川向際査勝面委告軍文反元重近千考町村郡丁番号西南島崎岡井藤木佐松橋沢宮阪神福道海城口水谷林"
    U"森石鈴伊株式商品店所住電価格駅語郵便";
constexpr std::u32string_view kKorean =
    U"이다는의에을를가하고지한서로기은사도리자대어인시정수있일으나아그국적해부구전들것제주상보장"
    U"동과라만게우성위소원여스면문요경화내신니학마공조회비무오연중생세개유미방관계했치않거없되실"
    U"교모선진분용발합명행물업재간때야러안영결차산터입트현체할민통단년습당말된법작저운드금각건설"
    U"역바심식강남북울특별광군읍천청충포양김박최윤임호번길층름품격객점코평창종래석순철희숙녕글";

constexpr IdeographicLanguage kIdeographic[] = {
    {936, 0xB0, 0xD7, 0xA1, kSimplified}, {950, 0xA4, 0xC6, 0x40, kTraditional},
    {932, 0x88, 0x98, 0x40, kJapanese},   {949, 0xB0, 0xC8, 0xA1, kKorean},
    {20932, 0xB0, 0xCF, 0xA1, kJapanese},
};

// By how often unmarked tables are in each. Of two that read a text alike, the first wins.
constexpr std::pair<int, double> kHandicaps[] = {
    {1252, 0},  {65001, 0}, {1251, 4}, {1250, 5},    {850, 5},    {866, 5},
    {936, 4.5}, {437, 5.5}, {852, 6},  {932, 5},     {949, 5},    {950, 5},
    {874, 5.5}, {1253, 6},  {1254, 6}, {1256, 6},    {1255, 6.5}, {1257, 6.5},
    {857, 8},   {737, 8},   {862, 8},  {20866, 8.5}, {20932, 8.5}};

bool among(char32_t code, std::u32string_view codes) {
  return codes.find(code) != std::u32string_view::npos;
}

}  // namespace

std::span<const Language> languages() { return kLanguages; }
std::span<const IdeographicLanguage> ideographic_languages() { return kIdeographic; }

const Language& language_named(std::string_view name) {
  return *std::find_if(std::begin(kLanguages), std::end(kLanguages),
                       [name](const Language& each) { return each.name == name; });
}

bool is_frequent_in_traditional(char32_t character) { return among(character, kTraditional); }

double handicap_of(int code_page) {
  const auto* found =
      std::find_if(std::begin(kHandicaps), std::end(kHandicaps),
                   [code_page](const auto& each) { return each.first == code_page; });
  return found == std::end(kHandicaps) ? 9 : found->second;
}

double symbol_cost(char32_t symbol, bool as_suffix) {
  if (as_suffix && among(symbol, U"°ºª²³½¼€£")) {
    return 2;
  }
  if (among(symbol, U"°ºª§€£©®™«»“”„‘’–—…№²³½¼·´µ±×¿¡•\u00A0،؛؟׳״")) {
    return 6;
  }
  // The lines and corners that DOS programs draw with.
  return among(symbol, U"─│═║░▒▓█■") ? 8 : 11;
}

bool joins_words(char32_t symbol) { return among(symbol, U"’´–—·\u00A0،׳״\u200C"); }

}  // namespace legacy
