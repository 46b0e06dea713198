//! What else an asset correlation allows: two approximate tests, the optimal test, and a margin on the long-run rate.

use cv_calib::CentralTendency;
use cv_core::Alternative::Greater;
use cv_core::simulate::Simulation;
use cv_core::{Correlation, Error, Grade, Probability, Result, check, moments};
use cv_report::Scope;
use cv_vasicek::{AssetValueModel, ByPeriod, Decision, OptimalTest, Rule};

use super::PdValidation;
use super::dependence::Dependence;
use super::portfolio::Portfolio;
use crate::draft::{Draft, Pick, part};

/// With more possible outcomes than this in all periods, the optimal test is simulated.
const MAX_OUTCOMES: u64 = 20_000;
const DRAWS: u64 = 1999;

pub(super) fn report(
    draft: &mut Draft,
    portfolio: &Portfolio,
    dependence: &Dependence,
    options: &PdValidation,
) -> Result<()> {
    let Some(rho) = options.rho.filter(|_| portfolio.pds.is_some()) else { return Ok(()) };
    let (focus, whole) = (portfolio.focus(), Scope::default());
    let factor = check::positive("alternative_pd", options.alternative_pd.unwrap_or(2.0))?;
    draft.set("alternative_pd", Some(factor));
    draft.set("alternative_rho", options.alternative_rho.map(Correlation::get));
    draft.set("theta", options.theta.map(f64::from));
    draft.section("Correlated defaults");
    if portfolio.is_sampled() || !dependence.is_simple(&focus.scope) {
        let lack = Error::undefined(
            "the test",
            "it counts obligors, and these rows are weighted or repeat them within a period",
        );
        draft.at(&whole, focus.total().obligors).test("optimal_test", Err(lack));
        draft.list("The PDs and the correlation together", &whole, &["optimal_test"]);
        return Ok(());
    }
    let mut rows = portfolio.grade_scopes(&focus.scope);
    let mut tallies = focus.grades[..rows.len()].to_vec();
    rows.push(("All".into(), focus.scope.clone()));
    tallies.push(focus.total());
    for ((_, scope), tally) in rows.iter().zip(&tallies).filter(|row| row.1.obligors > 0) {
        let Some(Grade { counts, pd, .. }) = portfolio.grade(tally) else { continue };
        let mut at = draft.at(scope, counts.obligors());
        at.unjudged("vasicek_test", cv_calib::vasicek_asymptotic(counts, pd, rho, Greater));
        at.unjudged("moment_matched", cv_calib::moment_matched(counts, pd, rho, Greater));
    }
    let columns = [
        ("Exact p", "correlated_binomial", Pick::Test),
        ("Moment-matched p", "moment_matched", Pick::PValue),
        ("Vasicek p", "vasicek_test", Pick::PValue),
    ];
    draft.table(
        format!("The exact test and two approximations{}", portfolio.when()),
        "Grade",
        &rows,
        &columns,
    );

    let apart = dependence
        .independent_periods(portfolio.periods.len())
        .into_iter()
        .map(|period| &portfolio.periods[period]);
    let slices: Vec<_> =
        Some(apart.collect::<Vec<_>>()).filter(|slices| !slices.is_empty()).unwrap_or(vec![focus]);
    let periods: Vec<Grade> = slices
        .iter()
        .map(|slice| slice.total())
        .filter(|total| total.obligors > 0)
        .filter_map(|total| portfolio.grade(&total))
        .collect();
    let tested = optimal(
        draft,
        &periods,
        [(1.0, rho), (factor, options.alternative_rho.unwrap_or(rho))],
        options.seed.unwrap_or(1),
    );
    draft
        .at(&whole, periods.len() as u64)
        .test("optimal_test", part(&tested, |tested| Ok(tested.0.test.clone())));
    if let Ok((_, rule)) = tested {
        draft.at(&whole, periods.len() as u64).value("optimal_test_power", Ok(rule.power)).mc_error =
            rule.mc_error;
    }
    if periods.len() > 1 {
        margin(draft, &periods, rho, options);
    }
    draft.list(
        "Over the periods that do not overlap",
        &whole,
        &[
            "optimal_test",
            "optimal_test_power",
            "central_tendency",
            "central_tendency_margin",
            "central_tendency_with_margin",
        ],
    );
    draft.text(format!(
        "The optimal test takes each period's obligors at their mean PD, and the periods as independent. It is the most powerful test against \
         PDs whose odds are {factor} times as high, with an asset correlation of {}.",
        options.alternative_rho.unwrap_or(rho).get()
    ));
    Ok(())
}

/// Each model is a factor on the PDs' odds, and a correlation.
fn optimal(
    draft: &Draft,
    periods: &[Grade],
    models: [(f64, Correlation); 2],
    seed: u64,
) -> Result<(Decision, Rule)> {
    if models[0] == models[1] {
        return Err(Error::undefined("the optimal test", "the alternative is the model itself"));
    }
    let [hypothesis, alternative] = models.map(|(factor, rho)| {
        let model = |period: &Grade| {
            AssetValueModel::gaussian(
                &[Probability::new(factor * period.pd.get() / (1.0 + (factor - 1.0) * period.pd.get()))?],
                rho,
            )
        };
        ByPeriod::new(periods.iter().map(model).collect::<Result<_>>()?)
    });
    let (hypothesis, alternative, significance) = (hypothesis?, alternative?, draft.levels.significance);
    let (obligors, defaults): (Vec<u64>, Vec<u64>) =
        periods.iter().map(|period| (period.counts.obligors(), period.counts.defaults())).unzip();
    let portfolio = cv_vasicek::Portfolio::by_period(&obligors)?;
    let test = match obligors.iter().sum::<u64>() {
        ..=MAX_OUTCOMES => OptimalTest::new(&hypothesis, &alternative, &portfolio, significance),
        _ => OptimalTest::simulated(
            &hypothesis,
            &alternative,
            &portfolio,
            significance,
            Simulation::new(DRAWS, seed)?,
        ),
    }?;
    Ok((test.on_defaults(&defaults)?, test.rule()))
}

fn margin(draft: &mut Draft, periods: &[Grade], rho: Correlation, options: &PdValidation) {
    let (confidence, count) = (draft.levels.confidence, periods.len() as u64);
    let rate = periods
        .iter()
        .map(|period| period.counts.rate())
        .collect::<Result<Vec<_>>>()
        .map(|rates| moments::mean(&rates));
    // The harmonic mean gives the mean rate its binomial noise.
    let obligors = moments::mean(
        &periods.iter().map(|period| 1.0 / period.counts.obligors() as f64).collect::<Vec<_>>(),
    )
    .recip()
    .round();
    let model = part(&rate, |&rate| match rate > 0.0 {
        true => Ok(CentralTendency::new(Probability::new(rate)?, rho, count).obligors(obligors as u64)),
        false => {
            Err(Error::undefined("the margin", "no default occurred; the command `ldp` bounds such PDs"))
        }
    });
    let model = model.map(|model| options.theta.into_iter().fold(model, CentralTendency::autocorrelation));
    let (margin, mut at) =
        (part(&model, |model| model.margin_of_conservatism(confidence)), draft.at(&Scope::default(), count));
    at.value("central_tendency", rate.clone()).std_error = model.and_then(|model| model.std_error()).ok();
    at.value("central_tendency_margin", margin.clone()).method =
        margin.is_ok().then(|| format!("one-sided, at {confidence}"));
    at.value("central_tendency_with_margin", part(&margin, |margin| Ok((rate? + margin).min(1.0))));
}
