//! The tests that allow for weights, repeated obligors and overlapping windows.

use cv_calib::{Level, SubgroupSearch, overlap_difference};
use cv_core::Alternative::{Greater, Less, TwoSided};
use cv_core::Direction::HigherIsRiskier;
use cv_core::dist::special::{normal_cdf, normal_quantile};
use cv_core::regression::logistic;
use cv_core::sampling::{Sampling, WeightKind};
use cv_core::simulate::Stream;
use cv_core::table::Column;
use cv_core::woe::EmptyBins;
use cv_core::{Confidence, Correlation, Result, Significance, TestResult};
use cv_discrim::{RobustAuc, WeightedRoc, delong_robust};
use cv_lgd::{Sample, robust_mean_error, robust_spearman, robust_squared_error};
use cv_mrm::{Cuts, Distance, Psi, SampleClassifier, psi_weighted};

use super::study::Claim::{Covers, Robust};
use super::study::{Audit, Truth, misses};

/// How a sample departs from independent rows of equal weight.
#[derive(Clone, Copy, PartialEq)]
enum Design {
    /// Each obligor has this many facilities, or from 1 to 7 if it is 0.
    Facilities(usize),
    /// One non-defaulter in ten is kept, with the weight 10.
    DownSampled,
    /// Weights are log-normal, with a σ of 0.7.
    Uneven,
    /// There are 24 monthly cohorts with windows of 12 months.
    Monthly,
}

const DESIGNS: [(&str, Design, usize); 6] = [
    ("500 obligors with 4 facilities each, of which about 20 obligors default", Design::Facilities(4), 500),
    ("500 obligors with 1 to 7 facilities, of which about 20 obligors default", Design::Facilities(0), 500),
    (
        "125 obligors with 4 facilities each, so that about 20 rows and 5 obligors default",
        Design::Facilities(4),
        125,
    ),
    ("About 20 defaulters of weight 1, and a tenth of 480 others with weight 10", Design::DownSampled, 500),
    ("500 rows with log-normal weights, of which about 20 default", Design::Uneven, 500),
    ("175 obligors in 24 monthly cohorts, of which about 20 default", Design::Monthly, 175),
];

#[derive(Default)]
struct Book {
    ids: Vec<u64>,
    periods: Vec<u16>,
    weights: Vec<f64>,
    pds: Vec<f64>,
    defaults: Vec<bool>,
    /// Two scores that are the risk with noise, and one that is noise alone.
    scores: [Vec<f64>; 3],
}

impl Book {
    /// Under the alternative the PDs are 0.6 times the true ones, the first score has less noise, and the
    /// third has some of the risk.
    fn new(stream: &mut Stream, design: Design, obligors: usize, truth: Truth) -> Self {
        Self::in_year(stream, design, obligors, truth, |pd| pd)
    }

    fn in_year(
        stream: &mut Stream,
        design: Design,
        obligors: usize,
        truth: Truth,
        stress: impl Fn(f64) -> f64,
    ) -> Self {
        let mut book = Self::default();
        for id in 0..obligors as u64 {
            let (risk, noise) = (stream.normal(), [stream.normal(), stream.normal(), stream.normal()]);
            let pd = logistic(1.2 * risk - 3.8);
            let years = stream.exponential() / -(-stress(pd)).ln_1p();
            let (rows, weight) = match design {
                Design::Facilities(0) => (1 + stream.index(7), 1.0),
                Design::Facilities(rows) => (rows, 1.0),
                Design::DownSampled if years > 1.0 => (usize::from(stream.uniform() < 0.1), 10.0),
                Design::DownSampled => (1, 1.0),
                Design::Uneven => (1, (0.7 * stream.normal()).exp()),
                Design::Monthly => ((12.0 * years).ceil().min(24.0) as usize, 1.0),
            };
            for row in 0..rows {
                let month = if design == Design::Monthly { row } else { 0 };
                book.ids.push(id);
                book.periods.push(month as u16);
                book.weights.push(weight);
                book.pds.push(pd * truth.pick(1.0, 0.6));
                book.defaults.push(years <= 1.0 + month as f64 / 12.0);
                let scores = [
                    risk + truth.pick(1.0, 0.2) * noise[0],
                    risk + noise[1],
                    truth.pick(0.0, 0.7) * risk + noise[2],
                ];
                book.scores
                    .iter_mut()
                    .zip(scores)
                    .for_each(|(column, score)| column.push(score + 0.2 * stream.normal()));
            }
        }
        book
    }

    fn sampling(&self) -> Result<Sampling<'_>> {
        Sampling::independent(self.ids.len())
            .weighted(&self.weights, WeightKind::Sampling)?
            .by_obligor(&self.ids)
    }

    fn auc(&self, scores: &[f64]) -> Result<RobustAuc> {
        Ok(WeightedRoc::new(scores, &self.defaults, HigherIsRiskier, &self.sampling()?)?.robust_auc())
    }

    fn level(&self) -> Result<Level> {
        Level::new(&self.pds, &self.defaults, &self.sampling()?)
    }
}

pub fn discrimination(audit: &mut Audit) -> Result<()> {
    let confidence = Confidence::default();
    for (setting, design, obligors) in DESIGNS {
        let population = Book::new(&mut Stream::new(0, 0), design, 1_000_000, Truth::Null);
        let auc = population.auc(&population.pds)?.mean().value;
        let setting = format!("{setting}, with an AUC of {auc:.2}; the scores differ.");
        let paired = |book: &Book| {
            let [first, second] = [0, 1].map(|score| (&book.scores[score][..], HigherIsRiskier));
            Ok(delong_robust(first, second, &book.defaults, &book.sampling()?, TwoSided, confidence)?.test)
        };
        // The samples after the first are ever worse under the alternative.
        let worse =
            |book: &Book, score: usize, truth: Truth| book.auc(truth.pick(&book.pds, &book.scores[score]));
        let draw = |stream: &mut Stream, truth| {
            Ok(([(); 3].map(|()| Book::new(stream, design, obligors, truth)), truth))
        };
        audit.study(&setting, draw).run(&[
            ("`RobustAuc::estimate`", Covers, &|(books, _)| {
                misses(books[0].auc(&books[0].pds)?.estimate(confidence)?, auc)
            }),
            ("`RobustAuc::test` against chance", Robust, &|(books, _)| {
                books[0].auc(&books[0].scores[2])?.test(0.5, Greater)
            }),
            ("`RobustAuc::test` against a floor", Robust, &|(books, truth)| {
                worse(&books[0], 2, *truth)?.test(auc, Less)
            }),
            ("`RobustAuc::compare`", Robust, &|(books, truth)| {
                worse(&books[1], 2, *truth)?.compare(&books[0].auc(&books[0].pds)?, Less)
            }),
            ("`RobustAuc::trend`", Robust, &|(books, truth)| {
                RobustAuc::trend(
                    &[
                        books[0].auc(&books[0].pds)?,
                        worse(&books[1], 1, *truth)?,
                        worse(&books[2], 2, *truth)?,
                    ],
                    Less,
                )
            }),
            ("`delong_robust`", Robust, &|(books, _)| paired(&books[0])),
        ])?;
    }
    Ok(())
}

pub fn calibration(audit: &mut Audit) -> Result<()> {
    let (confidence, rho) = (Confidence::default(), Correlation::new(0.12)?);
    for (setting, design, obligors) in DESIGNS {
        let rate = Book::new(&mut Stream::new(0, 0), design, 1_000_000, Truth::Null).level()?.mean_pd;
        let draw = |stream: &mut Stream, truth| {
            let factor = stream.normal();
            let stress = |pd: f64| {
                normal_cdf((normal_quantile(pd) - rho.get().sqrt() * factor) / (1.0 - rho.get()).sqrt())
            };
            Ok([
                Book::new(stream, design, obligors, truth),
                Book::in_year(stream, design, obligors, truth, stress),
            ])
        };
        let safest = |book: &Book| {
            let levels = Level::by_group(Some(&book.pds), &book.defaults, &book.sampling()?, 1, |row| {
                usize::from(book.scores[1][row] > 0.0)
            });
            levels?.swap_remove(0)?.test(Greater)
        };
        let search = |book: &Book| {
            let columns = [1, 2].map(|score| Column::Numbers(book.scores[score].clone()));
            let found = SubgroupSearch::new(
                &book.pds,
                &book.defaults,
                &book.sampling()?,
                &[("a", &columns[0]), ("b", &columns[1])],
                Significance::default(),
            )?;
            TestResult::new("search", 0.0, found.p_value, Greater)
        };
        audit.study(&format!("{setting}; the PDs are 0.6 times the true ones."), draw).run(&[
            ("`Level::test`", Robust, &|[book, _]| book.level()?.test(Greater)),
            ("`Level::test` in the safer half, with about 4 defaults", Robust, &|[book, _]| safest(book)),
            ("`Level::exact_test`, two-sided", Robust, &|[book, _]| book.level()?.exact_test(TwoSided)),
            ("`Level::correlated_test`, with ρ of 0.12", Robust, &|[_, book]| {
                book.level()?.correlated_test(rho, Greater)
            }),
            ("`Level::rate_estimate`", Covers, &|[book, _]| {
                misses(book.level()?.rate_estimate(confidence)?, rate)
            }),
            ("`SubgroupSearch` on two columns", Robust, &|[book, _]| search(book)),
        ])?;
    }
    let long_run = |book: &Book| {
        Level::long_run(Some(&book.pds), &book.defaults, &book.sampling()?, &book.periods, 1, |_| 0)?
            .swap_remove(0)
    };
    let without_ids = |book: &Book| {
        let levels = Level::by_group(
            Some(&book.pds),
            &book.defaults,
            &Sampling::independent(book.ids.len()),
            24,
            |row| book.periods[row].into(),
        )?;
        Level::mean_of(&levels.into_iter().collect::<Result<Vec<_>>>()?, |earlier, later| {
            (1.0 - (later - earlier) as f64 / 12.0).max(0.0)
        })
    };
    // Under the alternative the chosen cohorts lose their defaults, as when short loans fall between the year ends.
    let seasons = |book: &Book, truth: Truth| {
        let defaults: Vec<bool> = (0..book.ids.len())
            .map(|row| {
                book.defaults[row]
                    && truth.pick(true, book.periods[row] % 12 != 6 || book.ids[row].is_multiple_of(2))
            })
            .collect();
        overlap_difference(&defaults, &book.sampling()?, &book.periods, &[6, 18])?.test(
            "the difference",
            0.0,
            TwoSided,
        )
    };
    for (obligors, defaults) in [(175, 20), (875, 100)] {
        let setting = format!(
            "{obligors} obligors in 24 monthly cohorts, of which about {defaults} default; the PDs are 0.6 times the true ones."
        );
        audit
            .study(&setting, |stream, truth| Ok((Book::new(stream, Design::Monthly, obligors, truth), truth)))
            .run(&[
                ("`Level::long_run`", Robust, &|(book, _)| long_run(book)?.test(Greater)),
                ("`Level::mean_of`, without ids", Robust, &|(book, _)| without_ids(book)?.test(Greater)),
                ("`overlap_difference`", Robust, &|(book, truth)| seasons(book, *truth)),
            ])?;
    }
    Ok(())
}

pub fn representativeness(audit: &mut Audit) -> Result<()> {
    let cuts = Cuts::new(&[-1.0, -0.3, 0.3, 1.0])?;
    for (setting, design) in
        [("1 to 7 facilities", Design::Facilities(0)), ("log-normal weights", Design::Uneven)]
    {
        let draw = |stream: &mut Stream, truth: Truth| {
            let mut books = [(); 2].map(|()| Book::new(stream, design, 300, Truth::Null));
            books[0].scores[2].iter_mut().for_each(|value| *value += truth.pick(0.0, 0.3));
            Ok(books)
        };
        let sizes =
            |[a, b]: &[Book; 2]| Ok([a.sampling()?.effective_obligors(), b.sampling()?.effective_obligors()]);
        let psi = |books: &[Book; 2]| -> Result<Psi> {
            let [a, b] = books.each_ref().map(|book| {
                let (mut rows, mut weights) = ([0; 5], [0.0; 5]);
                for (bin, weight) in book.scores[2].iter().map(|&value| cuts.bin(value)).zip(&book.weights) {
                    (rows[bin], weights[bin]) = (rows[bin] + 1, weights[bin] + weight);
                }
                (rows, weights)
            });
            psi_weighted((&a.0, &a.1), (&b.0, &b.1), EmptyBins::Add(0.5))
        };
        let classify = |books: &[Book; 2]| {
            let halves = books.each_ref().map(|book| book.ids.iter().map(|id| id % 2 == 0).collect());
            let mut classifier =
                SampleClassifier::new([&books[0].sampling()?, &books[1].sampling()?], halves)?;
            for score in 0..3 {
                let bins = books.each_ref().map(|book| {
                    book.scores[score].iter().map(|&value| cuts.bin(value) as u8).collect::<Vec<_>>()
                });
                classifier.add([&bins[0], &bins[1]])?;
            }
            let mut held = Book::default();
            for (side, rows) in classifier.held_out().into_iter().enumerate() {
                for (row, score) in rows {
                    held.ids.push(books[side].ids[row] + side as u64);
                    held.weights.push(books[side].weights[row]);
                    held.defaults.push(side == 0);
                    held.pds.push(score);
                }
            }
            held.auc(&held.pds)?.test(0.5, Greater)
        };
        audit
            .study(
                &format!(
                    "Two samples of 300 obligors with {setting}; one is shifted by 0.3 standard deviations."
                ),
                draw,
            )
            .run(&[
                ("`Psi::homogeneity_test`", Robust, &|books| psi(books)?.homogeneity_test(sizes(books)?)),
                ("`Psi::chi_squared_test`", Robust, &|books| psi(books)?.chi_squared_test(sizes(books)?)),
                ("`Distance::test`", Robust, &|books @ [a, b]| {
                    Distance::new((&a.scores[2], &a.sampling()?), (&b.scores[2], &b.sampling()?))?
                        .test(sizes(books)?)
                }),
                ("`SampleClassifier`", Robust, &classify),
            ])?;
    }
    Ok(())
}

pub fn losses(audit: &mut Audit) -> Result<()> {
    for (setting, design) in
        [("1 to 7 facilities", Design::Facilities(0)), ("log-normal weights", Design::Uneven)]
    {
        for obligors in [20, 100] {
            // Predictions are in `pds`. The first score is the realised LGD, and the last is unrelated to them.
            let draw = |stream: &mut Stream, truth: Truth| {
                Ok([truth, Truth::Null].map(|truth| {
                    let mut book = Book::new(stream, design, obligors, Truth::Null);
                    for row in 0..book.ids.len() {
                        let (prediction, error) =
                            (logistic(book.scores[1][row] / 2.0), logistic(2.0 * book.scores[2][row]) - 0.5);
                        book.pds[row] = prediction;
                        book.scores[0][row] = prediction + truth.pick(error, 1.3 * error + 0.1);
                        book.scores[2][row] = error + truth.pick(0.0, prediction);
                    }
                    book
                }))
            };
            let squared = |book: &Book| {
                robust_squared_error(Sample::new(&book.pds, &book.scores[0])?, &book.sampling()?)
            };
            audit.study(&format!("{obligors} defaulted obligors with {setting}; the errors are higher and wider, and the ranking works."), draw).run(&[
                ("`robust_mean_error`", Robust, &|[book, _]| robust_mean_error(Sample::new(&book.pds, &book.scores[0])?, &book.sampling()?)?.test("", 0.0, Greater)),
                ("`robust_squared_error`", Robust, &|[book, reference]| squared(book)?.minus(&squared(reference)?).test("", 0.0, Greater)),
                ("`robust_spearman`", Robust, &|[book, _]| robust_spearman(Sample::new(&book.pds, &book.scores[2])?, &book.sampling()?)?.test("", 0.0, Greater)),
            ])?;
        }
    }
    Ok(())
}
