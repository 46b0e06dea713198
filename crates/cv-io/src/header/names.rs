//! The headers that take a role, and those that only look like one.

use cv_core::table::Role;

/// The headers that take a role without being told, as [`key`] spells them.
fn synonyms(role: Role) -> &'static str {
    match role {
        Role::Id => "loanid obligorid customerid clientid borrowerid accountid facilityid contractid",
        Role::Period => {
            "year date quarter month snapshot snapshotdate referencedate reportingdate observationdate"
        }
        Role::Grade => "rating ratinggrade ratingclass riskgrade",
        Role::Pool => "lgdpool ccfpool",
        Role::AssetClass => "exposureclass",
        Role::Pd => "probabilityofdefault predictedpd estimatedpd",
        Role::Score => "creditscore",
        Role::Challenger => "challengerpd pdchallenger challengerscore",
        Role::Default => "defaultflag defaulted isdefault defaultindicator badflag",
        Role::Obligors => "no n customers borrowers nobligors numberofobligors",
        Role::Defaults => "nb ndefaults numberofdefaults",
        Role::DefaultRate => "odr dr observeddefaultrate",
        Role::Predicted => "estimated predictedlgd estimatedlgd lgdpredicted lgdestimated",
        Role::Realised => "realized observed actual realisedlgd realizedlgd lgdrealised lgdrealized",
        Role::Exposure => "ead exposureatdefault",
        Role::Lgd => "lossgivendefault",
        Role::InDefault => "isindefault indefaultflag currentlyindefault defaultstatus",
        Role::DefaultDate => "dateofdefault datedefault defaultdt defaultstart defaultstartdate defaultedon",
        Role::CureDate => "dateofcure datecure curedt defaultend defaultenddate curedon",
        Role::From => {
            "period1ratings fromrating ratingfrom fromgrade gradefrom previousrating startrating fromstate"
        }
        Role::To => "period2ratings torating ratingto tograde gradeto currentrating endrating tostate",
        Role::Internal => "internalrating internalgrade bankrating ownrating",
        Role::External => "externalrating externalgrade agencyrating benchmarkrating",
        Role::Rater => "agency bank",
        Role::Date => "cashflowdate paymentdate valuedate bookingdate",
        Role::CashFlow => "recovery netcashflow",
        Role::Closed => "isclosed closedflag",
        Role::Eir => "effectiveinterestrate",
        Role::Age => "monthsonbook mob loanage",
        Role::Entry => "entryage ageatentry",
        Role::Status => "loanstatus",
        Role::Vintage => "originationyear",
        Role::Stage => "ifrs9stage",
        Role::Ecl => "bookedecl allowance provision",
        Role::Loss => "realisedloss realizedloss actualloss",
        _ => "",
    }
}

/// The headers that take a role only if no [`synonyms`] do, so that adding one changes no file's meaning.
fn second_synonyms(role: Role) -> &'static str {
    match role {
        Role::Grade => "ratings grades slot",
        Role::Pd => {
            "pdpredicted pdestimated pdestimate defaultprobability cumulativepd marginalpd conditionalpd"
        }
        Role::Obligors => "nloans numberofloans numobligors obligorcount",
        Role::Defaults => "d numdefaults defaultcount bads",
        Role::Predicted => "predictedccf estimatedccf ccfpredicted ccfestimated",
        Role::Realised => {
            "observedlgd actuallgd lgdobserved lgdactual realisedccf realizedccf ccfrealised ccfrealized"
        }
        Role::DefaultDate => "date eventdate",
        Role::CashFlow => "amount",
        _ => "",
    }
}

fn is_in(list: &str, word: &str) -> bool {
    !word.is_empty() && list.split(' ').any(|listed| listed == word)
}

pub(super) fn is_own(role: Role, key: &str) -> bool {
    role.name().bytes().filter(|&byte| byte != b'_').eq(key.bytes())
}

pub(super) fn is_first(role: Role, key: &str) -> bool {
    is_own(role, key) || is_in(synonyms(role), key)
}

pub(super) fn is_second(role: Role, key: &str) -> bool {
    is_in(second_synonyms(role), key)
}

/// Whether a header takes a role unasked.
pub(crate) fn is_name_of(role: Role, header: &str) -> bool {
    is_first(role, &key(header))
}

/// A header's letters and digits in lower case, without a last mark of percentages.
pub(super) fn key(header: &str) -> String {
    split_percent(header).0
}

pub(super) fn is_percent(header: &str) -> bool {
    header.contains('%') || split_percent(header).1
}

fn split_percent(header: &str) -> (String, bool) {
    let lower = header.to_lowercase().replace('%', " percent ");
    let mut words: Vec<&str> =
        lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let percent = words.len() > 1 && words.pop_if(|word| matches!(*word, "percent" | "pct")).is_some();
    words.pop_if(|word| percent && *word == "in");
    (words.concat(), percent)
}

/// A header's words in lower case. One ends at punctuation, at a digit, and at a capital after a small letter.
fn words(header: &str) -> Vec<String> {
    let letters: Vec<char> = header.chars().collect();
    let runs = letters
        .chunk_by(|a, b| a.is_alphabetic() && b.is_alphabetic() && !(a.is_lowercase() && b.is_uppercase()));
    runs.filter(|run| run[0].is_alphabetic()).map(|run| String::from_iter(run).to_lowercase()).collect()
}

const REALISED: &str = "realised realized observed actual actuals";
const PREDICTED: &str = "predicted prediction estimated estimate forecast expected pred";

/// Whether a header suggests a role. This only ever leads to advice.
pub(super) fn resembles(role: Role, header: &str) -> bool {
    let (key, words) = (key(header), words(header));
    let (is, has) = (|list| is_in(list, &key), |list| words.iter().any(|word| is_in(list, word)));
    let is_rate = has("odr dr") || has("default bad") && has("rate frequency") || has(REALISED) && has("pd");
    let is_count = has("n no nb num number count");
    let is_forecast = has(PREDICTED) || has("pd prob probability score lgd ead given exposure");
    is_first(role, &key)
        || is_second(role, &key)
        || match role {
            Role::Id => is(
                "loannumber loanno accountnumber accountno customernumber customerno contractnumber obligor custid counterpartyid",
            ),
            Role::Period => is(
                "asof asofdate refdate yearmonth yyyymm cohort reportingperiod snapshotmonth observationperiod ratingdate",
            ),
            Role::Segment => has("segment segments"),
            Role::Grade => has("rating ratings grade grades") && !has("date model pd system"),
            Role::Pool => has("pool pools"),
            Role::AssetClass => has("asset exposure") && has("class"),
            Role::Pd => {
                !is_rate
                    && (has("pd") || has("prob probability") || has(PREDICTED) && !has("lgd ccf ead loss"))
            }
            Role::Score => has("score"),
            Role::Challenger => has("challenger"),
            Role::Default => {
                let is_word = has(
                    "bad target outcome default defaulted dflt def creditability npl chargeoff writeoff dlqin",
                );
                let is_status = is("status y label class event gb goodbad delinquent")
                    || has("status") && has("loan account credit");
                (is_word || is_status || has(REALISED))
                    && !is_rate
                    && !is_forecast
                    && !is_count
                    && !has("date")
            }
            Role::Obligors => {
                is("count total nobs observations loans accounts")
                    || has("obligors") && !has("default defaulted")
            }
            Role::Defaults => {
                has("defaults bads")
                    || is_count && has("default defaulted bad")
                    || is("defaulted defaultedobligors")
            }
            Role::DefaultRate => is_rate,
            Role::Predicted => has(PREDICTED),
            Role::Realised => has(REALISED) || is("target outcome y"),
            Role::Exposure => has("ead exposure") && !has("class type"),
            Role::Lgd => has("lgd"),
            Role::Maturity => has("maturity") && !has("date"),
            Role::Weight => {
                is("weights wt wgt freq")
                    || has("weight weights wt wgt") && has("sample sampling case obs row survey frequency")
            }
            Role::Elbe => has("elbe") || is("bestestimate elbestestimate"),
            _ => false,
        }
}

/// The header that a misspelt name most likely meant.
pub(super) fn nearest<'a>(name: &str, headers: &'a [String]) -> Option<&'a str> {
    let short = |text: &str| key(text).chars().take(100).collect::<String>();
    let wanted = short(name);
    let likeness = |header: &'a String| {
        let own = short(header);
        let is_part = own.len().min(wanted.len()) > 1 && (own.contains(&wanted) || wanted.contains(&own));
        (strsim::normalized_damerau_levenshtein(&own, &wanted).max(if is_part { 0.5 } else { 0.0 }), header)
    };
    let near = headers.iter().filter(|header| !header.is_empty()).map(likeness).filter(|near| near.0 >= 0.5);
    near.min_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, header)| header.as_str())
}
