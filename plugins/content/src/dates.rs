//! Dates as people write them. One without a zone is in UTC, as in YAML.

use jiff::Timestamp;
use jiff::civil::{Date, Time};
use jiff::tz::Offset;
use serde::Deserialize;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const DAYS: [&str; 7] = [
    "monday",
    "tuesday",
    "wednesday",
    "thursday",
    "friday",
    "saturday",
    "sunday",
];

/// How to read `01/02/2024`.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Order {
    Dmy,
    Mdy,
}

#[derive(Debug, PartialEq)]
pub enum Fault {
    Ambiguous,
    Unreadable,
}

/// As JavaScript writes a date in JSON.
pub fn iso(time: Timestamp) -> String {
    format!("{time:.3}")
}

/// The spellings that YAML itself takes for a date.
pub fn of_yaml(text: &str) -> Option<Timestamp> {
    let starts_well = text
        .as_bytes()
        .get(..5)
        .is_some_and(|start| start[..4].iter().all(u8::is_ascii_digit) && start[4] == b'-');
    let is_date = text.len() == 10
        && text
            .bytes()
            .all(|byte| byte.is_ascii_digit() || byte == b'-');
    (starts_well && (is_date || text.matches(':').count() >= 2)).then(|| parse(text, None).ok())?
}

pub fn parse(text: &str, order: Option<Order>) -> Result<Timestamp, Fault> {
    let text = text.trim().to_lowercase();
    let clock_starts = text.find(':').map(|colon| {
        text[..colon]
            .trim_end_matches(|c: char| c.is_ascii_digit())
            .len()
    });
    let (day, clock) = text.split_at(clock_starts.unwrap_or(text.len()));
    let date = date(day, order)?;
    let at = || {
        let (time, offset) = if clock.is_empty() {
            (Time::midnight(), Offset::UTC)
        } else {
            time(clock)?
        };
        offset.to_timestamp(date.to_datetime(time)).ok()
    };
    at().ok_or(Fault::Unreadable)
}

fn date(text: &str, order: Option<Order>) -> Result<Date, Fault> {
    let (mut numbers, mut month) = (Vec::new(), None);
    for word in text
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
    {
        let (digits, letters) = word.split_at(word.find(char::is_alphabetic).unwrap_or(word.len()));
        let names = |name: &&str| letters.len() >= 3 && name.starts_with(letters);
        numbers.extend(Some(digits).filter(|digits| !digits.is_empty()));
        if let Some(index) = MONTHS.iter().position(names) {
            month = Some((index + 1).to_string());
        } else if !DAYS.iter().any(names)
            && !["", "t", "st", "nd", "rd", "th", "of", "at"].contains(&letters)
        {
            return Err(Fault::Unreadable);
        }
    }
    let is_year = |text: &str| text.len() == 4;
    let is_month = |text: &str| text.parse().is_ok_and(|number: u8| number <= 12);
    let (year, month, day) = match (numbers.as_slice(), month.as_deref()) {
        (&[year, day] | &[day, year], Some(month)) if is_year(year) => (year, month, day),
        (&[all], None) if all.len() == 8 => (&all[..4], &all[4..6], &all[6..]),
        (&[year, month, day], None) if is_year(year) => (year, month, day),
        (&[first, second, year], None) if is_year(year) => match order {
            _ if !is_month(first)
                || first.trim_start_matches('0') == second.trim_start_matches('0') =>
            {
                (year, second, first)
            }
            _ if !is_month(second) => (year, first, second),
            Some(Order::Mdy) => (year, first, second),
            Some(Order::Dmy) => (year, second, first),
            // Where dots are used, the day comes first.
            None if text.matches('.').count() >= 2 => (year, second, first),
            None => return Err(Fault::Ambiguous),
        },
        ([_, _, _], None) | ([_, _], Some(_)) => return Err(Fault::Ambiguous),
        _ => return Err(Fault::Unreadable),
    };
    let date = || Date::new(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?).ok();
    date().ok_or(Fault::Unreadable)
}

fn time(text: &str) -> Option<(Time, Offset)> {
    let end = text.find(|c: char| !c.is_ascii_digit() && !":.".contains(c));
    let (clock, rest) = text.split_at(end.unwrap_or(text.len()));
    let (hour, minutes) = clock.split_once(':')?;
    let (hour, rest) = (hour.parse::<u8>().ok()?, rest.trim());
    let (hour, zone) = match (rest.strip_prefix("am"), rest.strip_prefix("pm")) {
        (Some(zone), _) if hour <= 12 => (hour % 12, zone),
        (_, Some(zone)) if hour < 24 => (hour % 12 + 12, zone),
        _ => (hour, rest),
    };
    let zone = ["z", "utc", "gmt"]
        .iter()
        .fold(zone.trim(), |zone, name| zone.trim_start_matches(name));
    let seconds = match zone.replace(':', "").as_str() {
        "" => 0,
        signed if signed.starts_with(['+', '-']) && signed.len() <= 5 => {
            match signed.parse::<i32>().ok()? {
                hours if signed.len() <= 3 => hours * 3600,
                both if both.abs() % 100 < 60 => both / 100 * 3600 + both % 100 * 60,
                _ => return None,
            }
        }
        _ => return None,
    };
    Some((
        format!("{hour:02}:{minutes}").parse().ok()?,
        Offset::from_seconds(seconds).ok()?,
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn common_spellings_give_one_day() {
        for text in [
            "2024-03-05",
            "2024-3-5",
            "2024/03/05",
            "20240305",
            "5.3.2024",
            "March 5, 2024",
            "5 March 2024",
            "Mar 5th 2024",
            "05-Mar-2024",
            "Tuesday, 5th of March 2024",
            "2024年3月5日",
            "Tue, 05 Mar 2024 00:00:00 GMT",
            "2024-03-05T00:00Z",
            "2024-03-05 5:30:00 +05:30",
            "2024-03-04T19:00:00.000-5",
            "March 5, 2024 at 12:00 AM",
            "4 March 2024 11:00 pm -0100",
        ] {
            assert_eq!(
                parse(text, None).map(iso).as_deref(),
                Ok("2024-03-05T00:00:00.000Z"),
                "{text}"
            );
        }
    }

    #[test]
    fn day_and_month_are_never_guessed() {
        let day = |text, order| parse(text, order).map(|time| iso(time)[..10].to_owned());
        for text in ["01/02/2024", "1-2-2024", "01/02/24", "5 March 24"] {
            assert_eq!(day(text, None), Err(Fault::Ambiguous), "{text}");
        }
        assert_eq!(day("01/02/2024", Some(Order::Dmy)).unwrap(), "2024-02-01");
        assert_eq!(day("01/02/2024", Some(Order::Mdy)).unwrap(), "2024-01-02");
        assert_eq!(
            [day("13/02/2024", None), day("02/13/2024", None)].map(Result::unwrap),
            ["2024-02-13"; 2]
        );
        for text in [
            "Spring 2024",
            "2024-02-30",
            "2024",
            "2024-03-05 10:00 EST",
            "é:",
        ] {
            assert_eq!(day(text, None), Err(Fault::Unreadable), "{text}");
        }
    }
}
