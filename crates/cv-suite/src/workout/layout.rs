//! The charts and tables of realised LGDs.

use cv_core::table::{Role, Table};
use cv_report::{Axis, Cell, Chart, Grid, Mark, Scope, Unit};

use super::realised::{Groups, Realised};
use crate::draft::{Draft, Pick, categories};
use crate::groups::{id_name, largest};

/// How many facilities a table lists.
const LISTED: usize = 25;

pub(super) fn lay_out(draft: &mut Draft, table: &Table, realised: &[Realised], groups: &Groups) {
    let share = |title: &str| Axis::Linear(title.into(), Unit::Percent);
    draft.section("Realised LGD");
    let chart = Chart::new(
        "Distribution of the realised LGDs",
        categories("LGD", &groups.ranges),
        share("Share of facilities"),
    );
    draft.chart(chart.with("Facilities", Mark::Bars, draft.points("lgd_share", &groups.ranges)));
    let chart =
        Chart::new("Mean LGD by year of default", categories("Year of default", &groups.years), share("LGD"));
    let chart = chart.with("Realised", Mark::Dots, draft.points("mean_lgd", &groups.years));
    draft.chart(chart.with(
        "With open cases, if recoveries stop",
        Mark::Dots,
        draft.points("mean_lgd_so_far", &groups.years),
    ));
    let years = Axis::Linear("Years since default".into(), Unit::Number);
    let chart =
        Chart::new("Recoveries of the closed cases, net of costs", years, share("Share of the exposure"));
    draft.chart(chart.with("Recovered", Mark::Line, draft.curve("recovered_share", &groups.times)));
    let ids = [
        "mean_lgd",
        "exposure_weighted_lgd",
        "mean_of_years",
        "undiscounted_lgd",
        "lgd_at_higher_rate",
        "open_share",
        "mean_lgd_so_far",
        "workout_years",
    ];
    draft.list("Averages", &Scope::default(), &ids);

    let columns = [
        ("Defaults", "open_share", Pick::Count),
        ("Open", "open_share", Pick::Value),
        ("Mean LGD", "mean_lgd", Pick::Value),
        ("Interval", "mean_lgd", Pick::Interval),
        ("Weighted by exposure", "exposure_weighted_lgd", Pick::Value),
        ("If recoveries stop", "mean_lgd_so_far", Pick::Value),
    ];
    Draft::headline(draft.table("By year of default", "Year", &groups.years, &columns));
    for (role, parts) in &groups.splits {
        draft.table(
            format!("By {role}"),
            if *role == Role::Pool { "Pool" } else { "Segment" },
            parts,
            &columns,
        );
    }

    draft.section("Facilities");
    for (title, is_closed) in [
        ("The closed cases with the largest losses", true),
        ("The open cases with the largest losses so far", false),
    ] {
        let cases = (0..realised.len()).filter(|&i| realised[i].is_closed == is_closed).collect();
        let mut grid = Grid::new(title, &["Facility", "Default", "Exposure", "LGD so far", "Realised LGD"]);
        for case in largest(cases, LISTED, |i| realised[i].so_far * realised[i].exposure)
            .into_iter()
            .map(|i| &realised[i])
        {
            let lgd = |lgd: Option<f64>| lgd.map_or(Cell::Empty, |lgd| Cell::Figure(lgd, Unit::Percent));
            grid.rows.push(vec![
                id_name(table, case.row).into(),
                case.default_date.to_string().into(),
                Cell::Figure(case.exposure, Unit::Amount),
                lgd((!is_closed).then_some(case.so_far)),
                lgd(case.lgd.map(|lgd| lgd.value)),
            ]);
        }
        if draft.grid(grid).is_some() {
            draft.explain_ids(&[if is_closed { "realised_lgd" } else { "lgd_so_far" }]);
        }
    }
    draft.text("The JSON has every facility, and --write-sample saves those with a realised LGD for the command lgd.");
}
