#include "decoders/text/languages.h"

namespace legacy {
namespace {

constexpr std::array<int, 3> kWestern = {1252, 850, 437};
constexpr std::array<int, 3> kCentral = {1250, 852, 0};
constexpr std::array<int, 3> kCyrillic = {1251, 866, 0};

constexpr Language kLanguages[] = {
    {true, U"é  èà êç ôâî ûùëïœ", kWestern},                               // French
    {true, U"üä öß   é", kWestern},                                        // German
    {true, U"óíá éñ ú  ü", kWestern},                                      // Spanish
    {true, U"ãç áéí óê õúâô à ü", kWestern},                               // Portuguese
    {true, U"àè ùòìé", kWestern},                                          // Italian
    {true, U"éàóí èòç úïü", kWestern},                                     // Catalan
    {true, U"ëé ï èöü", kWestern},                                         // Dutch
    {true, U"äåö    éü", kWestern},                                        // Swedish, Finnish
    {true, U"øåæ    é", kWestern},                                         // Danish, Norwegian
    {true, U"ðáí þóöæú éý", {1252, 850, 0}},                               // Icelandic
    {true, U"äõü ö   šž", {1252, 850, 0}},                                 // Estonian
    {true, U"íá ěéřýčšž ů ú ňťďó", kCentral},                              // Czech
    {true, U"áí ýčšžéú ľť ôňóďä  ĺŕ", kCentral},                           // Slovak
    {true, U"łęąóż śćń  ź", kCentral},                                     // Polish
    {true, U"éá öóő íü úű", kCentral},                                     // Hungarian
    {true, U"čšćž đ", kCentral},                                           // Croatian, Slovene
    {true, U"ă şţî â", kCentral},                                          // Romanian
    {false, U"оеаин тсрвл кмдпу яыьгзбчй хжш юцщэф  ъё", kCyrillic},       // Russian
    {false, U"оаниі вртеск лудмп зяьбгчй хцжшюї єщф  ґ", {1251, 0, 0}},    // Ukrainian
    {false, U"аоеит нрсвл кдпм ъзягубч цйжщхшф  юь", kCyrillic},           // Bulgarian
    {false, U"аиоен рстјув дкмлп згб шчцћ жхњљђф  џѓќѕ", {1251, 0, 0}},    // Serbian, Macedonian
    {false, U"аніоы еркслтв удмяпзўц бгчьйшэ хжюё ф", {1251, 0, 0}},       // Belarusian
    {false, U"αοιετσ νηυρπκμλ ςωδγάέίόή χθφύώβ ξζ ψ  ϊϋΐ", {1253, 0, 0}},  // Greek
};

constexpr IdeographicLanguage kIdeographic[] = {
    {936, 0xB0, 0xD7, 0xA1,
     U"的一是不了在人有我他这个们中来上大为和国地到以说时要就出会可也你对生能而子那得于着下自之年过"
     U"发后"
     U"作里用道行所然家种事成方多经么去法学如都同现当没动面起看定天分还进好小部其些主样理心她本前开"
     U"但因"
     U"只从想实日军者意无力它与长把机十民第公此已工使情明性知全三又关点正业外将两高间由问很最重并物"
     U"手应"
     U"战向头文体政美相见被利什二等产或新己制身果加西斯月话合回特代内信表化老给世位次度门任常先海通"
     U"教儿"
     U"原东声提立及比员解水名真论处走义各入几口认条平系气题活更别打女变四神总何电数安少报才结反受目"
     U"太量"
     U"再感建务做接必场件计管期市直德资命山金指克许统区保至队形社便空决治展马科司五基眼书非则听白却"
     U"界达"
     U"光放强即像难且权思王象完设式色路记南品住告类求据程北边张该交规万取拉格望觉术领共确传师观清今"
     U"切院"
     U"省县镇乡村街号楼江河湖州京城阳林龙华李刘陈杨黄赵周吴徐孙朱云广宁津川庆福苏商银股份限价单编码"
     U"称类"
     U"型备注址姓男语简字额客户货车店厂园岛湾港台油药医校元"},
    {950, 0xA4, 0xC6, 0x40,
     U"的一是不了在人有我他這個們中來上大為和國地到以說時要就出會可也你對生能而子那得於著下自之年過"
     U"發後"
     U"作裡用道行所然家種事成方多經麼去法學如都同現當沒動面起看定天分還進好小部其些主樣理心她本前開"
     U"但因"
     U"只從想實日軍者意無力它與長把機十民第公此已工使情明性知全三又關點正業外將兩高間由問很最重並物"
     U"手應"
     U"戰向頭文體政美相見被利什二等產或新己制身果加西斯月話合回特代內信表化老給世位次度門任常先海通"
     U"教兒"
     U"原東聲提立及比員解水名真論處走義各入幾口認條平系氣題活更別打女變四神總何電數安少報才結反受目"
     U"太量"
     U"再感建務做接必場件計管期市直德資命山金指克許統區保至隊形社便空決治展馬科司五基眼書非則聽白卻"
     U"界達"
     U"光放強即像難且權思王象完設式色路記南品住告類求據程北邊張該交規萬取拉格望覺術領共確傳師觀清今"
     U"切院"
     U"省縣鎮鄉村街號樓江河湖州京城陽林龍華李劉陳楊黃趙周吳徐孫朱雲廣臺台灣雄桃竹蘭里段巷弄商銀股份"
     U"限價"
     U"單編碼稱型備註址姓男語字額客戶貨車店廠園島港油藥醫校元"},
    {932, 0x88, 0x98, 0x40,
     U"日一国会人年大十二本中長出三同時政事自行社見月分議後前民生連五発間対上部東者党地合市業内相方"
     U"四定今"
     U"回新場金員九入選立開手米力学問高代明実円関決子動京全目表戦経通外最言氏現理調体化田当八六約主"
     U"題下首"
     U"意法不来作性的要用制治度務強気小七成期公持野協取都和統以機平総加山思家話世受区領多県続進正安"
     U"設保改"
     U"数記院女初北午指権心界支第産結百派点教報済書府活原先共得解名交資予川向際査勝面委告軍文反元重"
     U"近千考"
     U"町村郡丁番号西南島崎岡井藤木佐松橋沢宮阪神福道海城口水谷林森石鈴伊株式商品店所住電価格駅語番"
     U"郵便"},
    {949, 0xB0, 0xC8, 0xA1,
     U"이다는의에을를가하고지한서로기은사도리자대어인시정수있일으나아그국적해부구전들것제주상보장동"
     U"과라만"
     U"게우성위소원여스면문요경화내신니학마공조회비무오연중생세개유미방관계했치않거없되실교모선진분"
     U"용발합"
     U"명행물업재간때야러안영결차산터입트현체할민통단년습당말된법작저운드금각건설역바심식강남북울특"
     U"별광군"
     U"읍천청충포양김박최윤임호번길층름품격객점코평창종래석순철희숙녕국글"},
};

bool among(char32_t letter, std::u32string_view letters) {
  return letters.find(letter) != std::u32string_view::npos;
}

}  // namespace

std::span<const Language> languages() { return kLanguages; }
std::span<const IdeographicLanguage> ideographic_languages() { return kIdeographic; }

bool is_vowel(char32_t letter) {
  return among(letter, U"aeiouyàáâãäåæèéêëìíîïòóôõöøùúûüýœăąęěőůűаеёиоуыэюяіїєαεηιουωάέήίόύώϊϋΐ");
}

bool never_starts_word(char32_t letter) { return among(letter, U"ßðãõìòùěůąęńőűыьъς"); }

bool seldom_before(char32_t letter, char32_t next) {
  switch (letter) {
    case U'ς':
      return next != 0;
    case U'ì':
    case U'ò':
    case U'ù':
    case U'à':
    case U'è':
    case U'ø':
    case U'æ':
      return is_vowel(next);
    case U'ñ':
      return !is_vowel(next);
    case U'ç':
      return next != 0 && !among(next, U"aouãõáâóú");
    case U'ã':
      return next != 0 && !among(next, U"oes");
    default:
      return false;
  }
}

}  // namespace legacy
