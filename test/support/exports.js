// Files of hourly and shorter prices, laid out as exchanges and system operators publish them.

const pad = (number) => String(number).padStart(2, "0");
const HOUR = 3_600_000;
const zones = new Map();

/** Minutes ahead of UTC, by the platform's time zone data. That is slow, and these zones change on the hour. */
function offsetAt(instant, timeZone) {
  if (!zones.has(timeZone)) {
    zones.set(timeZone, [new Intl.DateTimeFormat("sv-SE", { timeZone, dateStyle: "short", timeStyle: "short" }), {}]);
  }
  const [format, known] = zones.get(timeZone);
  const hour = instant - (instant % HOUR);
  return (known[hour] ??= (Date.parse(`${format.format(hour)}Z`) - hour) / 60_000);
}

/** An instant on the clock of a zone. */
function reading(instant, timeZone) {
  const ahead = offsetAt(instant, timeZone);
  const iso = new Date(instant + ahead * 60_000).toISOString().slice(0, 16).replace("T", " ");
  const [year, month, day, hour, minute] = iso.split(/\D/).map(Number);
  const [date, time] = iso.split(" ");
  return {
    ...{ iso, date, time, year, month, day, hour, minute },
    zoned: `${date}T${time}:00${ahead < 0 ? "-" : "+"}${pad(Math.floor(Math.abs(ahead) / 60))}:${pad(Math.abs(ahead) % 60)}`,
    dmy: `${pad(day)}.${pad(month)}.${year}`,
    mdy: `${pad(month)}/${pad(day)}/${year}`,
    twelve: `${month}/${day}/${year} ${hour % 12 || 12}:${pad(minute)}:00 ${hour < 12 ? "AM" : "PM"}`,
  };
}

/** The intervals of so many local days, each with its number in the day and a price from `priceOf`. */
export function intervals({ zone, minutes }, first, days, priceOf) {
  const last = new Date(Date.parse(first) + (days - 1) * 86_400_000).toISOString().slice(0, 10);
  const found = [];
  let today = [];
  for (let at = Date.parse(first) - 14 * HOUR; ; at += minutes * 60_000) {
    const start = reading(at, zone);
    if (start.date > last) return found;
    if (start.date < first) continue;
    if (found.at(-1)?.start.date !== start.date) today = [];
    const until = at + minutes * 60_000;
    found.push({
      ...{ start, end: reading(until, zone), utc: reading(at, "UTC"), utcEnd: reading(until, "UTC") },
      number: today.length + 1,
      isRepeat: today.includes(start.time),
      price: priceOf(found.length),
    });
    today.push(start.time);
  }
}

const comma = (price) => price.toFixed(2).replace(".", ",");
const byDay = (rows) =>
  [...new Set(rows.map(({ start }) => start.date))].map((date) => rows.filter((r) => r.start.date === date));
const lines = (head, row) => (rows) => [...[head].flat(), ...rows.flatMap(row)].join("\n");
const upTo = (length) => Array.from({ length }, (_, k) => k + 1);
const [CET, EASTERN, CENTRAL] = ["Europe/Berlin", "America/New_York", "America/Chicago"];

/** `pairs` are the options that a user must set. A file of `oneDay` holds a single day. */
export const EXPORTS = {
  "start and end, as Nord Pool": {
    zone: CET,
    minutes: 15,
    write: lines("Delivery Start (CET);Delivery End (CET);NO1 Price (EUR)", (r) =>
      [`${r.start.dmy} ${r.start.time}:00`, `${r.end.dmy} ${r.end.time}:00`, comma(r.price)].join(";"),
    ),
  },
  "a date and a span of hours, as Nord Pool's archive": {
    zone: CET,
    minutes: 60,
    pairs: ["Price column", "SE3"],
    write: lines(["Elspot Prices in EUR/MWh;;;", "Data was last updated 01-01-2021;;;", ";Hours;SYS;SE3"], (r) =>
      [r.start.dmy, `${pad(r.start.hour)}\u00a0-\u00a0${pad((r.start.hour + 1) % 24)}`, "9,99", comma(r.price)].join(
        ";",
      ),
    ),
  },
  "days down and hours 3A and 3B across, as EPEX": {
    zone: CET,
    minutes: 60,
    write: (rows) => {
      const hours = [1, 2, "3A", "3B", ...upTo(24).slice(3)];
      const label = (r) => (r.start.hour === 2 ? (r.isRepeat ? "3B" : "3A") : r.start.hour + 1);
      return [
        "# 01/01/2020 12:45 : Prices - Day-ahead auction",
        ["Delivery day", ...hours.map((hour) => `Hour ${hour}`), "Minimum", "Maximum", "Baseload"].join(),
        ...byDay(rows)
          .reverse()
          .map((day) =>
            [day[0].start.dmy, ...hours.map((h) => day.find((r) => label(r) === h)?.price), 1.5, 99.5, 7.5].join(),
          ),
      ].join("\n");
    },
  },
  "year, month, day and period without a header, as OMIE": {
    zone: "Europe/Madrid",
    minutes: 60,
    pairs: ["Price column", 6],
    write: (rows) =>
      `${lines("MARGINALPDBC;", (r) => `${r.start.date.replaceAll("-", ";")};${r.number};9.99;${r.price};`)(rows)}\n*`,
  },
  "the day in the title and quarters across, as OMIE's report": {
    zone: "Europe/Madrid",
    minutes: 15,
    oneDay: true,
    pairs: ["Filter", "español"],
    write: (rows) =>
      [
        `Mercado de electricidad;Fecha Emisión :14/01/2020 - 13:16;;${rows[0].start.dmy.replaceAll(".", "/")};Precio del mercado diario (EUR/MWh)`,
        "",
        ["", ...rows.map((r) => `H${Math.ceil(r.number / 4)}Q${((r.number - 1) % 4) + 1}`)].join(";"),
        ["Precio marginal en el sistema español (EUR/MWh)", ...rows.map((r) => comma(r.price))].join(";"),
        ["Precio marginal en el sistema portugués (EUR/MWh)", ...rows.map(() => "9,99")].join(";"),
      ].join("\n"),
  },
  "an hour beside the day's period, as GME": {
    zone: "Europe/Rome",
    minutes: 15,
    write: lines("Data;Ora;Periodo;PUN;NORD", (r) =>
      [r.start.date.replaceAll("-", ""), Math.ceil(r.number / 4), r.number, comma(r.price), "9,99"].join(";"),
    ),
  },
  "a Czech title over numbered hours, as OTE": {
    zone: "Europe/Prague",
    minutes: 60,
    write: (rows) =>
      byDay(rows)
        .map((day) =>
          lines([`Výsledky denního trhu ČR - ${day[0].start.dmy}`, "Hodina;Cena (EUR/MWh);Množství (MWh)"], (r) =>
            [r.number, comma(r.price), 2001 + r.number].join(";"),
          )(day),
        )
        .join("\nCelkem;;70001\n\n"),
  },
  "hours down and days without a year across, with volumes, as HUPX": {
    zone: "Europe/Budapest",
    minutes: 60,
    write: (rows) => {
      const days = byDay(rows);
      const heads = days.map(
        ([{ start }]) => `${new Date(start.date).toUTCString().slice(0, 3)} ${pad(start.day)}/${pad(start.month)}`,
      );
      return [
        "Hourly prices and volumes",
        rows.at(-1).start.date,
        ["Hours", "", ...heads].join(),
        ...upTo(Math.max(...days.map((day) => day.length))).flatMap((hour) => [
          [`H${hour}`, "EUR/MWh", ...days.map((day) => day[hour - 1]?.price)].join(),
          [`H${hour}`, "MWh", ...days.map(() => 3101.5)].join(),
        ]),
      ].join("\n");
    },
  },
  "a date, a start and an end, as SMARD": {
    zone: CET,
    minutes: 60,
    write: lines("Datum;Anfang;Ende;Deutschland/Luxemburg [€/MWh]", (r) =>
      [r.start.dmy, r.start.time, r.end.time, comma(r.price)].join(";"),
    ),
  },
  "UTC beside local time, newest first, as Energinet": {
    zone: "Europe/Copenhagen",
    minutes: 60,
    write: (rows) =>
      lines("HourUTC;HourDK;PriceArea;SpotPriceEUR", (r) => [r.utc.iso, r.start.iso, "DK1", comma(r.price)].join(";"))(
        rows.toReversed(),
      ),
  },
  "a bar in the zone's name, as ENTSO-E": {
    zone: CET,
    minutes: 60,
    write: lines("MTU (CET/CEST),Area,Sequence,Day-ahead Price (EUR/MWh)", (r) =>
      [
        `${r.start.dmy} ${r.start.time}:00 - ${r.end.dmy} ${r.end.time}:00`,
        "BZN|DK2",
        "Without sequence",
        r.price,
      ].join(),
    ),
  },
  "UTC beside a settlement date and period, as Elexon": {
    zone: "Europe/London",
    minutes: 30,
    write: (rows) =>
      lines("StartTime,DataProvider,SettlementDate,SettlementPeriod,Price,Volume", (r) =>
        [`${r.utc.date}T${r.utc.time}:00Z`, "MIDP", r.start.date, r.number, r.price, 789.9].join(),
      )(rows.toReversed()),
  },
  "UTC beside a local date alone": {
    zone: "Europe/Athens",
    minutes: 60,
    write: lines("Time (UTC),Market day,Value", (r) => [r.utc.iso, r.start.date, r.price].join()),
  },
  "a day beside its stamps and their rank, as HEnEx": {
    zone: CET,
    minutes: 60,
    write: lines("TARGET,DDAY,DELIVERY_MTU,DELIVERY_DURATION,PUB_TIME,MCP,SORT", (r) =>
      ["DAM", r.start.date.replaceAll("-", ""), r.start.iso, 60, "2020-01-01 14:07", r.price, r.number].join(),
    ),
  },
  "UTC and Eastern time, and the parts of a nodal price, as PJM": {
    zone: EASTERN,
    minutes: 60,
    write: lines(
      "datetime_beginning_utc,datetime_beginning_ept,pnode_id,pnode_name,system_energy_price_da,total_lmp_da,congestion_price_da,marginal_loss_price_da,version_nbr",
      (r) => [r.utc.twelve, r.start.twelve, 51288, "WESTERN HUB", 9.99, r.price, 0.5, 0.25, 1].join(),
    ),
  },
  "hours ending, for several points, as ERCOT's day-ahead": {
    zone: CENTRAL,
    minutes: 60,
    pairs: ["Filter", "HB_NORTH"],
    write: lines("DeliveryDate,HourEnding,SettlementPoint,SettlementPointPrice,DSTFlag", (r) =>
      ["HB_WEST", "HB_NORTH"].map((hub, k) =>
        [r.start.mdy, `${pad(r.start.hour + 1)}:00`, hub, k ? r.price : 9.99, r.isRepeat ? "Y" : "N"].join(),
      ),
    ),
  },
  "an hour beside a quarter, as ERCOT's real time": {
    zone: CENTRAL,
    minutes: 15,
    write: lines(
      "Delivery Date,Delivery Hour,Delivery Interval,Repeated Hour Flag,Settlement Point Name,Settlement Point Price",
      (r) => [r.start.mdy, r.start.hour + 1, r.start.minute / 15 + 1, r.isRepeat ? "Y" : "N", "HB_X", r.price].join(),
    ),
  },
  "GMT beside an operating day whose hour 25 is the repeated one, unsorted, as CAISO": {
    zone: "America/Los_Angeles",
    minutes: 60,
    pairs: ["Price column", "MW", "Filter", "LMP_PRC"],
    write: (rows) =>
      lines(
        "INTERVALSTARTTIME_GMT,INTERVALENDTIME_GMT,OPR_DT,OPR_HR,OPR_INTERVAL,NODE,XML_DATA_ITEM,POS,MW,GROUP",
        (r) =>
          ["LMP_PRC", "LMP_CONG_PRC"].map((item, k) =>
            [
              r.utc.zoned.replace("+", "-"),
              r.utcEnd.zoned.replace("+", "-"),
              r.start.date,
              r.isRepeat ? 25 : r.start.hour + 1,
              0,
              "NP15",
              item,
              1,
              k ? 9.99 : r.price,
              1,
            ].join(),
          ),
      )(rows.toSorted((a, b) => a.price - b.price)),
  },
  "stamps that end five minutes on a changing clock, as NYISO": {
    zone: EASTERN,
    minutes: 5,
    write: lines(
      "Time Stamp,Name,PTID,LBMP ($/MWHr),Marginal Cost Losses ($/MWHr),Marginal Cost Congestion ($/MWHr)",
      (r) => [`${r.end.mdy} ${r.end.time}:00`, "N.Y.C.", 61761, r.price, 1.5, 0].join(),
    ),
  },
  "local and GMT ends, as SPP": {
    zone: CENTRAL,
    minutes: 60,
    write: lines("Interval,GMTIntervalEnd,Settlement Location,Pnode,LMP,MLC,MCC,MEC", (r) =>
      [
        `${r.end.mdy} ${r.end.time}:00`,
        `${r.utcEnd.mdy} ${r.utcEnd.time}:00`,
        "HUB",
        "NODE",
        r.price,
        0.5,
        1.5,
        9.99,
      ].join(),
    ),
  },
  "marked rows and an hour 02X, as ISO New England": {
    zone: EASTERN,
    minutes: 60,
    write: (rows) =>
      `${lines(
        [
          "C,Day-Ahead Locational Marginal Prices",
          "H,Date,Hour Ending,Location ID,Locational Marginal Price,Energy Component",
          "H,Date,HE,String,Number,Number",
        ],
        (r) => ["D", r.start.mdy, pad(r.start.hour + 1) + (r.isRepeat ? "X" : ""), 4000, r.price, 9.99].join(),
      )(rows)}\nT,${rows.length} lines`,
  },
  "nodes down and hours across under the day, as MISO": {
    zone: "Etc/GMT+5",
    minutes: 60,
    oneDay: true,
    pairs: ["Filter", "ILLINOIS.HUB, LMP"],
    write: (rows) =>
      [
        "Day Ahead Market ExPost LMPs",
        rows[0].start.mdy,
        ",,,All Hours-Ending are Eastern Standard Time (EST)",
        ["Node,Type,Value", ...rows.map((r) => `HE ${r.number}`)].join(),
        ...["ILLINOIS.HUB,Hub,MCC", "ILLINOIS.HUB,Hub,LMP", "MINN.HUB,Hub,LMP"].map((node, k) =>
          [node, ...rows.map((r) => (k === 1 ? r.price : 9.99))].join(),
        ),
      ].join("\n"),
  },
  "a price among forecasts for later hours, as IESO": {
    zone: "Etc/GMT+5",
    minutes: 60,
    write: lines(
      [
        "\\\\Yearly HOEP OR Predispatch Report,,,,",
        "\\\\Created at 2020-01-31 08:02:11,,,,",
        "Date,Hour,HOEP,Hour 1 Predispatch,OR 10 Min Sync",
      ],
      (r) => [r.start.date, r.number, r.price, 9.99, 0.25].join(),
    ),
  },
  "the hour ending in the date's cell, as AESO": {
    zone: "America/Edmonton",
    minutes: 60,
    write: lines(["Pool Price", "", "Date (HE),Price ($),30Ravg ($),AIL Demand (MW)"], (r) =>
      [`${r.start.mdy} ${pad(r.start.hour + 1)}${r.isRepeat ? "*" : ""}`, r.price, 9.99, 10500].join(),
    ),
  },
  "Japanese headers, as JEPX": {
    zone: "Asia/Tokyo",
    minutes: 30,
    pairs: ["Price column", 4],
    write: lines("受渡日,時刻コード,売り入札量(kWh),システムプライス(円/kWh),エリアプライス東京(円/kWh)", (r) =>
      [r.start.date.replaceAll("-", "/"), r.number, 20240115 + r.number, r.price, 9.99].join(),
    ),
  },
  "a trading date and period, as New Zealand's EMI": {
    zone: "Pacific/Auckland",
    minutes: 30,
    write: lines("TradingDate,TradingPeriod,PointOfConnection,DollarsPerMegawattHour", (r) =>
      [r.start.date, r.number, "OTA2201", r.price].join(),
    ),
  },
  "stamps that end their intervals, as AEMO": {
    zone: "Australia/Brisbane",
    minutes: 5,
    write: lines("REGION,SETTLEMENTDATE,TOTALDEMAND,RRP,PERIODTYPE", (r) =>
      ["TAS1", `${r.end.iso.replaceAll("-", "/")}:00`, 1033.29, r.price, "TRADE"].join(),
    ),
  },
  "a date on its first row only, as IEX": {
    zone: "Asia/Kolkata",
    minutes: 15,
    write: lines("Date,Hour,Time Block,Purchase Bid (MW),Sell Bid (MW),MCP (Rs/MWh)", (r) =>
      [
        r.number > 1 ? "" : r.start.dmy,
        r.start.minute ? "" : r.start.hour + 1,
        `${r.start.time} - ${r.end.time}`,
        9000.5,
        8000.5,
        r.price,
      ].join(),
    ),
  },
  "year, month, day, hour and minute": {
    zone: "Australia/Sydney",
    minutes: 30,
    write: lines("Year,Month,Day,Hour,Minute,Demand (MW),AUD/MWh", (r) =>
      [r.start.year, r.start.month, r.start.day, r.start.hour, r.start.minute, 7000.5, r.price].join(),
    ),
  },
  "ends up to a midnight written 00:00": {
    zone: "Asia/Singapore",
    minutes: 30,
    write: lines("Date,Time,USEP", (r) => [r.start.date, r.end.time, r.price].join()),
  },
  ...Object.fromEntries(
    ["America/Santiago", "America/Havana", "Africa/Cairo"].flatMap((zone) => [
      [
        `offsets, in ${zone}`,
        { zone, minutes: 60, write: lines("Time,Price", (r) => [r.start.zoned, r.price].join()) },
      ],
      [
        `ends with offsets, in ${zone}`,
        { zone, minutes: 30, pairs: ["Stamps", "end"], write: lines([], (r) => [r.end.zoned, r.price].join()) },
      ],
      [
        `UTC beside local time, in ${zone}`,
        { zone, minutes: 60, write: lines("Local,UTC,Price", (r) => [r.start.iso, r.utc.iso, r.price].join()) },
      ],
    ]),
  ),
};

/** The days of 2026 on which a zone changes its clocks. */
export function clockChangesIn(zone) {
  const offsetOn = (day) => offsetAt(Date.UTC(2026, 0, day, 12), zone);
  return upTo(365).flatMap((day) => (offsetOn(day) === offsetOn(day - 1) ? [] : [Date.UTC(2026, 0, day)]));
}
