#include "formats/record.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <ctime>

#include "samples.hpp"

namespace talus::samples {
namespace {

using testing::DoubleEq;
using testing::ElementsAre;
using testing::IsNan;

constexpr double day = 86400;
constexpr double january_10 = 1420848000;  // of 2015

class Records : public WithFiles {
 protected:
  Record read(const std::string& text, const std::string& column = {}, const std::vector<std::string>& time = {},
              const std::string& format = {}) const {
    return read_record({write("level.csv", text), time, column, format});
  }

  /// Each text holds the levels 1174.5 on 2015-01-10 and 980 on 2015-01-13.
  void expect_levels(const std::vector<std::string>& texts, const std::string& column,
                     const std::vector<std::string>& time = {}) const {
    for (const std::string& text : texts) {
      SCOPED_TRACE(text);
      Record record;
      EXPECT_NO_THROW(record = read(text, column, time));
      EXPECT_TRUE(record.dated);
      EXPECT_THAT(record.times, ElementsAre(january_10, january_10 + 3 * day));
      EXPECT_THAT(record.values, ElementsAre(1174.5, 980));
    }
  }

  double time_of(const std::string& date, const std::string& format = {}) const {
    return read("date;level\n" + date + ";1\n", {}, {}, format).times.at(0);
  }

  void expect_refused(const std::string& text, const std::vector<std::string>& words,
                      const std::string& column = {}) const {
    SCOPED_TRACE(text);
    expect_refusal([&] { read(text, column); }, words);
  }
};

TEST_F(Records, SeparatorsAndNumberSpellings) {
  const std::vector<std::string> texts{
      "date,level\n2015-01-10,1174.5\n2015-01-13,980",
      "sep=;\ndate;level;\n10.01.2015;1.174,5;\n13.01.2015;980;\n",
      "date\tlevel\n2015-01-10\t1\u00A0174,5\n2015-01-13\t980\n",
      "\"date\",\"level\"\n\"2015-01-10\",\"1,174.5\"\n\"2015-01-13\",\"980\"\n",
      "| date | level |\n|---|---|\n| 2015-01-10 | 1'174.5 |\n| 2015-01-13 | 9.8E+02 |\n",
      "date   level (m)\n2015-01-10 00:00   1174,5\n2015-01-13 00:00   980  # read by eye\n",
      "date time level\n2015-01-10 00:00 1174.5\n2015-01-13 00:00 980\n",
      "date,level\n42014,１１７４．５\n42017,980°\n",
  };
  expect_levels(texts, "level");
  expect_levels(texts, "");
}

TEST_F(Records, TitlesCommentsUnitsAndFooters) {
  const std::vector<std::string> texts{
      "Reservoir level, gauge 4\n\n Date , LEVEL \n,\n2015-01-10,1174.5\n,\n2015-01-13,980\n",
      "Parameter,level\nLatitude,47.5\n\ndate,level\n2015-01-10,1174.5\n2015-01-13,980\n",
      "# date,level\n\n2015-01-10,1174.5\n# gauge moved\n2015-01-13,980\n",
      "date,level\n-,m\n2015-01-10,1174.5\n2015-01-13,980\nTotal,2154.5\nSource: the operator\n",
      "date,level\n2015-01-13,980\ndate,level\n2015-01-10,1174.5\n2015-01-13,980\n",
      ",,\n,date,\"level\n(m)\"\n,2015-01-10,1174.5\n,2015-01-13,980\n",
      "date,level,remark\n2015-01-10,1174.5,\"ice,\nthick\"\n2015-01-13,980,5\" of snow\n",
      "date,time,level\n2015-01-10,0:00,1174.5\n2015-01-12,24:00,980\n",
  };
  expect_levels(texts, "level");
  expect_levels(texts, "");
}

TEST_F(Records, WeatherServiceLayouts) {
  expect_levels({"STATION,NAME,DATE,PRCP\nGHCND:1,SEA TAC US,20150110,1174.5\nGHCND:1,SEA TAC US,20150113,980\n",
                 "ID;DATE;QN; PRCP;eor\n  13;20150110;-999; 1174.5;eor\n  13;20150113;   5;  980.0;eor\n",
                 "DATE = Date (YYYY=year)\nPRCP = Rain (in 0.1 mm)\n\n# STN,DATE, Q, PRCP\n\n 260,20150110,  ,1174.5\n "
                 "260,20150113, 3, 980\n"},
                "prcp", {"DATE"});
  const std::string split = "Day\tMonth\tYear\tRain\n10\t1\t2015\t1174.5\n13\t1\t2015\t980\n";
  expect_levels({split}, "Rain", {"Year", "Month", "Day"});
  expect_levels({split}, "", {"Day", "Month", "Year"});
  EXPECT_THAT(read("YYYYMMDD,HH,R\n20150110,1,0\n20150110,24,2\n", "R", {"YYYYMMDD", "HH"}).times,
              ElementsAre(january_10 + 3600, january_10 + day));
}

TEST_F(Records, ColumnNamesSettleTheCodePage) {
  const std::string rows = "\n2015-01-10,1174.5\n2015-01-13,980\n";
  expect_levels({"Datum,H\xF6he" + rows, "Datum,H\x9Ahe" + rows}, "HÖHE");
  expect_levels({"\xC8\xD5\xC6\xDA,\xBF\xE2\xCB\xAE\xCE\xBB" + rows}, "库水位");
  expect_levels({"\xC4\xE0\xF2\xE0,\xC2\xEE\xE4\xE0" + rows}, "вода");
}

TEST_F(Records, DateSpellings) {
  for (const char* date :
       {"2015/1/10", "20150110", "10.01.2015", "10.1.15", "10-Jan-2015", "10-JAN-15", "January 10th, 2015",
        "Sat, 10 Jan 2015", "10. Januar 2015", "2015年1月10日", "2015-01-10 周六", "1/10/2015;1\n1/13/2015"}) {
    EXPECT_EQ(time_of(date), january_10) << date;
  }
  for (const char* date : {"2015-01-10T18:30:00Z", "2015-01-10 6:30 PM", "201501101830", "20150110T183000",
                           "2015011018:30", "2015-01-10 18:30:00.000+08:00"}) {
    EXPECT_EQ(time_of(date), january_10 + 18.5 * 3600) << date;
  }
  for (const char* date : {"2015-01", "01/2015", "Jan 2015", "201501", "2015年1月"}) {
    EXPECT_EQ(time_of(date), january_10 - 9 * day) << date;
  }
}

TEST_F(Records, DateFormatDecides) {
  EXPECT_EQ(time_of("10/01/2015", "%d/%m/%Y"), january_10);
  EXPECT_EQ(time_of("01/10/15 06:00", "%m/%d/%y %H:%M"), january_10 + 6 * 3600);
  EXPECT_EQ(time_of("2015 010", "%Y %j"), january_10);
  EXPECT_EQ(time_of("2015.01", "%Y.%m"), january_10 - 9 * day);
  EXPECT_EQ(time_of("2015", "%Y"), january_10 - 9 * day);
  expect_refusal([&] { time_of("10/01/2015 06:00", "%d/%m/%Y"); }, {"level.csv:2", "date_format"});
}

TEST_F(Records, SummerTimeMakesNoGap) {
  const Record record = read("2015-03-29T01:00+01:00,1\n2015-03-29T03:00+02:00,2\n");
  EXPECT_EQ(record.times.at(1) - record.times.at(0), 3600);
}

TEST_F(Records, PlainTimesWithoutAHeader) {
  const Record record = read("El Centro 1940\n0.0e+000 -1.5D-003\n2.0e-002\t\t2\n");
  EXPECT_FALSE(record.dated || record.accelerogram);
  EXPECT_THAT(record.times, ElementsAre(0, 0.02));
  EXPECT_THAT(record.values, ElementsAre(-1.5e-3, 2));
  EXPECT_THAT(record.lines, ElementsAre(2, 3));
  EXPECT_THAT(read("0,5 1,25\n1,5 2,5\n").values, ElementsAre(1.25, 2.5));
  EXPECT_FALSE(read("1420848000,1\n1420851600,2\n").dated);
}

TEST_F(Records, MissingValuesAreNan) {
  EXPECT_THAT(read("t,v\n0,\n1,NaN\n2,NA\n3,-999\n4,-9999.0\n5\n6,7\n").values,
              ElementsAre(IsNan(), IsNan(), IsNan(), IsNan(), IsNan(), IsNan(), 7));
  EXPECT_THAT(read("t,v\n2015-01-10 01:00,\n2015-01-10 02:00,\n2015-01-10 03:00,7\n").values,
              ElementsAre(IsNan(), IsNan(), 7));
}

TEST_F(Records, OtherColumnsSettleTheDecimalMark) {
  EXPECT_THAT(read("t\tv\n0,5\t1,174\n").values, ElementsAre(1.174));
  EXPECT_THAT(read("t\tv\n0.5\t1,174\n").values, ElementsAre(1174));
  expect_refused("t\tv\n0\t1,174\n", {"level.csv:2", "1,174", "thousands"});
  expect_refused("t;v\n0;980\n1;1.174\n", {"level.csv:3", "thousands"});
}

TEST_F(Records, WhatIsUnclearIsRefused) {
  expect_refused("date,level\n01/02/2015,1\n02/03/2015,2\n", {"level.csv:2", "date_format", "%d/%m/%Y"});
  expect_refused("date,level\n2015-01-10,1\n2015-01-11,1.2x\n", {"level.csv:3", "1.2x"}, "level");
  expect_refused("date,level\n2015-01-10,1\n2015-01-10,2\n", {"level.csv:3", "2015-01-10", "line 2"});
  expect_refused("date,stage\n2015-01-10,1\n", {"level.csv:1", "\"level\"", "\"stage\"", "`column`"}, "level");
  expect_refused("date,level,level\n2015-01-10,1,2\n", {"2 and 3"}, "level");
  expect_refused("date,level\n20150227,1\n20150228,1\n20150229,1\n", {"level.csv:4", "20150229"});
  expect_refused("date,level\n2015-01-10,1,5\n2015-01-11,2,5\n", {"level.csv:2", "3 cells"});
  expect_refused("t;v\n0;1,5\n1;2,5\n2;3.5\n", {"level.csv:4", "decimal comma"});
  expect_refused("t a b\n0 1 2\n1   2\n2 1 2\n", {"level.csv:3", "NaN"});
  expect_refused("date,level\n", {"no table"});
  expect_refused("1\n2\n3\n", {"two columns"});
}

TEST_F(Records, SpoiltFirstAndLastRowsAreNotTakenForTitles) {
  for (const std::string cell : {"", "NaN", "O", "#REF!", "1x"}) {
    expect_refused("t,v\n" + cell + ",5\n1,6\n2,7\n3,8\n", {"level.csv:2"});
    expect_refused("t,v\n1,6\n2,7\n3,8\n" + cell + ",5\n", {"level.csv:5"});
  }
}

TEST_F(Records, PeerHeadersOfEveryAge) {
  const std::string title = "PEER RECORD\nKOBE 01/16/95, 090\nACCELERATION TIME HISTORY IN UNITS OF G. FILTER POINTS\n";
  for (const char* header : {"NPTS=  3, DT= .00500 SEC", "3    0.0050    NPTS, DT", "NPTS=   3, DT=   .0050 SEC,   "}) {
    const Record record = read(title + header + "\r\n  .1E-02-.2000E-02\r\n 0.3 .0000\r\n");
    EXPECT_TRUE(record.accelerogram);
    EXPECT_THAT(record.times, ElementsAre(0, 0.005, DoubleEq(0.01)));
    EXPECT_THAT(record.values, ElementsAre(1e-3, -2e-3, 0.3));
    EXPECT_THAT(record.lines, ElementsAre(5, 5, 6));
  }
  expect_refused(title + "NPTS= 3, DT= .005\n1 2\n", {"level.csv:4", "2 values"});
  expect_refused(title + "NPTS= 1, DT= .005\n1 2\n", {"level.csv:5", "goes on"});
  expect_refused(title + "NPTS= 99999999999, DT= .005\n1 2\n", {"out of range"});
  expect_refused("PEER\nKobe\nVELOCITY TIME SERIES IN UNITS OF CM/S\nNPTS= 1, DT= .005\n1\n",
                 {"level.csv:3", "cm/s", ".AT2"});
}

TEST_F(Records, AnyWayOfSavingReadsTheSame) {
  expect_property([&] {
    const std::string separator = *rc::gen::element<std::string>(",", ";", "\t", "  ");
    const char* format = *rc::gen::element<const char*>("%Y-%m-%d", "%d.%m.%Y", "%Y%m%d", "%d-%b-%Y", "%Y/%m/%d %H:%M");
    const bool decimal_comma = separator != "," && *rc::gen::arbitrary<bool>();
    Record written;
    std::vector<std::string> rows;
    std::time_t time = std::time_t{86400} * any_between(-20000, 20000);
    for (int count = any_between(1, 20); count > 0; --count, time += std::time_t{86400} * any_between(1, 40)) {
      written.times.push_back(static_cast<double>(time));
      written.values.push_back(any_between(-3000, 30000) / 4.0);
      std::array<char, 40> date{};
      std::strftime(date.data(), date.size(), format, std::gmtime(&time));
      rows.push_back(date.data() + separator +
                     replaced(std::to_string(written.values.back()), ".", decimal_comma ? "," : "."));
    }
    if (*rc::gen::arbitrary<bool>()) std::reverse(rows.begin(), rows.end());
    std::string text =
        *rc::gen::element<std::string>("", "Gauge 4, 2015\n\n", "# level\n") + "date" + separator + "level\n";
    for (const std::string& row : rows) text += row + "\n";
    const Record record = read(text, *rc::gen::element<std::string>("", "level"));
    RC_ASSERT(record.times == written.times);
    RC_ASSERT(record.values == written.values);
  });
}

TEST_F(Records, SurviveDamage) {
  expect_to_survive_damage("Gauge\ndate;level\n10.01.2015 06:00;\"1.174,5\"\n13.01.2015 06:00;980\n",
                           [&](const std::string& text) { read(text); });
  expect_to_survive_damage("PEER\nNPTS= 3, DT= .005 SEC\n.1E-02 -.2E-02 .3\n",
                           [&](const std::string& text) { read(text); });
}

}  // namespace
}  // namespace talus::samples
