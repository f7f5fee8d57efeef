"""Contacts and appointments for a phone, read by vobject and expanded by dateutil."""
import calendar
import datetime
import importlib.util
import random
import shutil
import struct
from pathlib import Path

from fixtures.generators.palmdb import strings
from fixtures.generators.samples.organizer import database, day

from .support import Scenario, needs

DAILY, WEEKLY, BY_WEEKDAY, BY_DATE, YEARLY = range(1, 6)


def falls_on(date, start, kind, every, on, week_start):
    """As the device decides it for each day. Its weeks count from Sunday."""
    weekday = date.isoweekday() % 7
    months = (date.year - start.year) * 12 + date.month - start.month
    last = calendar.monthrange(date.year, date.month)[1]
    weeks = ((date - start).days + (start.isoweekday() - week_start) % 7) // 7
    return {DAILY: (date - start).days % every == 0,
            WEEKLY: weeks % every == 0 and on >> weekday & 1,
            BY_WEEKDAY: months % every == 0 and weekday == on % 7
            and (date.day + 7 > last if on // 7 == 4 else (date.day - 1) // 7 == on // 7),
            BY_DATE: months % every == 0 and date.day == min(start.day, last),
            YEARLY: months % (12 * every) == 0 and date.day == min(start.day, last)}[kind]


def packed(date):
    return day(date.year, date.month, date.day)


@needs(importlib.util.find_spec("vobject"), "vobject")
class Phones(Scenario):
    def parsed(self, path):
        import vobject
        content = Path(path).read_bytes()
        for line in content.split(b"\r\n"):
            self.assertLessEqual(len(line), 75)
            self.assertNotIn("\n", line.decode())
        return list(vobject.readComponents(content.decode(), validate=True))

    def test_a_backup_gives_its_cards_and_passes_over_the_rest(self):
        self.copy_fixtures()
        Path("organizer/game.pdb").write_bytes(database(b"Game", []))
        prose = "ask for Jo; or Al, \\ " + "é" * 60 + "\nweekdays"
        labels = bytearray(database(b"addr", [(0, struct.pack(">IIB", 0x4, 0x400C, 0)
                                               + strings(b"Acme", prose.encode("cp1252"), b"42"))]))
        labels[88 + 506:88 + 510] = b"Shoe"
        Path("organizer/firms.pdb").write_bytes(labels)
        shutil.copy("organizer/contacts.pdb", "organizer/contacts again.pdb")
        self.command("convert", "organizer", "a.vcf", "-o", "salvage=yes")
        cards = {card.fn.value: card for card in self.parsed("a.vcf")}
        self.assertEqual((list(cards), len(self.parsed("a.vcf"))),
                         (["Jo Doe", "Müller", "Cut", "Acme", "山田"], 5))
        self.assertEqual((cards["Acme"].email.value, cards["Acme"].note.value), (prose, "Shoe: 42"))
        doe, miller = cards["Jo Doe"], cards["Müller"]
        self.assertEqual((doe.bday.value, doe.photo.value, doe.adr.value.city),
                         ("2004-02-29", b"\xff\xd8", "Leith"))
        self.assertEqual((miller.tel.value, miller.email.value, miller.categories.value,
                          miller.contents["class"][0].value),
                         ("555", "m@example.org", ["Business"], "PRIVATE"))
        self.assertEqual(cards["山田"].x_phonetic_last_name.value, "やまだ")
        shutil.move("organizer", "elsewhere")
        Path("elsewhere/address.pdb").unlink()
        self.command("convert", "elsewhere", "b.vcf")
        self.assertLess({card.uid.value for card in self.parsed("b.vcf")},
                        {card.uid.value for card in cards.values()})

    def test_a_damaged_address_book_is_not_passed_over(self):
        self.copy_fixtures()
        Path("organizer/address.pdb").unlink()
        Path("organizer/AddressDB.pdb").write_bytes(Path("organizer/japanese.pdb").read_bytes()[:80])
        self.assertIn("AddressDB", self.command("convert", "organizer", "a.vcf", status=1).stderr)

    def test_to_dos_and_alarms(self):
        self.copy_fixtures()
        self.assertIn("2003-02-31 does not exist", self.command("convert", "organizer", "a.ics").stderr)
        (whole,) = self.parsed("a.ics")
        call = whole.vtodo
        self.assertEqual((call.summary.value, call.due.value, call.status.value, call.priority.value),
                         ("Call", datetime.date(2004, 2, 29), "COMPLETED", "3"))
        self.assertEqual(whole.vevent_list[1].valarm.trigger.value, datetime.timedelta(hours=-2))

    def test_each_repeat_gives_the_days_that_the_device_shows(self):
        pick, records, expected = random.Random(32), [], {}
        for number in range(400):
            start = datetime.date(2004, pick.randint(1, 12), 1) + datetime.timedelta(pick.randint(-4, 20))
            kind, every, week_start = pick.randint(1, 5), pick.randint(1, 3), pick.randint(0, 1)
            on = pick.randint(1, 127) if kind == WEEKLY else pick.randrange(35)
            span = [start + datetime.timedelta(n)
                    for n in range(pick.choice([3, 70, 1600 if kind > 2 else 9]))]
            days = [date for date in span if falls_on(date, start, kind, every, on, week_start)]
            left_out = pick.sample(days, min(len(days) // 2, 2))
            time = pick.choice([None, datetime.time(23, 30)])
            if days:
                expected[str(number)] = [datetime.datetime.combine(date, time or datetime.time())
                                         for date in days if date not in left_out]
            records.append((0, (b"\x17\x1e\x17\x2d" if time else b"\xff" * 4) + packed(start) + b"\x2c\0"
                            + bytes([kind, 0]) + packed(span[-1])
                            + bytes([every, on, week_start, 0, 0, len(left_out)])
                            + b"".join(map(packed, left_out)) + strings(b"%d" % number)))
        Path("DatebookDB.pdb").write_bytes(database(b"date", records))
        told = self.command("convert", "DatebookDB.pdb", "a.ics").stderr
        events = self.parsed("a.ics")[0].vevent_list
        self.assertEqual({event.summary.value: list(event.getrruleset(addRDate=True)) for event in events},
                         expected)
        self.assertEqual(told.count("is left out"), len(records) - len(expected))
