//! Feet and stress.

use super::Ask::Footless;
use super::build::Build::{Bans, Implies, Variants, With};
use super::build::Term::{AnyNumber, Both, End, Maybe, Start, Whole};
use super::build::{Build, Built, Call, Term};
use super::{BuiltIn, KAGER, PRINCE_SMOLENSKY, built_in};
use crate::phonology::{Formula, Procedure};

const PS: &str = PRINCE_SMOLENSKY;
const GORDON: &str = "Gordon 2002";
const OPEN: Term = Start("Ft");
const CLOSE: Term = End("Ft");
const SYLLABLE: Term = Whole("σ");
const WEAK: Term = Whole("Weak");
const STRESS: Term = Whole("Stress");
const LIGHT: Term = Whole("Light");
const HEAVY: Term = Whole("Heavy");
const MINIMAL_FOOT: Build = Bans(&[&[OPEN, LIGHT, CLOSE]]);
const TWO_SYLLABLES: Build = Bans(&[&[OPEN, SYLLABLE, CLOSE]]);

#[rustfmt::skip]
pub const BUILT_INS: &[BuiltIn] = &[
    built_in("Parse-σ", &["Parse", "License-σ"], "syllable outside a foot", PS, ("ta(ˈta.ta)ta", 2), With(parse)),
    built_in("Parse-2", &[], "pair of adjacent syllables outside feet", "Kager 1994", ("ta.ta.ta(ˈta)ta", 2), Implies(&[End("σ"), Start("σ")], &[OPEN, Whole("Ft"), CLOSE])),
    built_in("FtBin", &["Foot-Binarity", "FtBinMin"], "foot with neither two syllables nor two moras", PS, ("(ˈta)(ˌtaː)", 1), Variants(&[(&["", "μ"], MINIMAL_FOOT), (&["σ"], TWO_SYLLABLES)])),
    built_in("FtBin-σ", &[], "foot of one syllable", "Elías-Ulloa 2006", ("(ˈta)(ˌtaː)", 2), TWO_SYLLABLES),
    built_in("FtBin-μ", &[], "foot of one mora", PS, ("(ˈta)(ˌtaː)", 1), MINIMAL_FOOT),
    built_in("GrWd=PrWd", &["Lx≈Pr", "Lex≈Pr", "Lx≈PrWd", "Wd=PrWd", "Culminativity"], "word with no foot", PS, ("(ˈta)", 0), With(has_foot)).asking(&[Footless]),
    built_in("Trochee", &["Trochaic", "RhType=T", "RhType=Trochaic", "FtForm=T", "FtForm=Trochaic", "FtForm=Trochee"], "foot whose first syllable is unstressed", PS, ("(ta.ˈta)(ˌta)", 1), Implies(&[OPEN], &[Start("Stress")])),
    built_in("Iamb", &["Iambic", "RhType=I", "RhType=Iambic", "FtForm=I", "FtForm=Iambic", "FtForm=Iamb"], "foot whose last syllable is unstressed", PS, ("(ˈta.ta)(ˌta)", 1), Implies(&[CLOSE], &[End("Stress")])),
    built_in("FtForm", &["RhType"], "foot that is not of the type", PS, ("(ta.ˈta)(ˌta)", 1), Variants(&[
        (&["Trochaic", "Trochee", "T"], Implies(&[OPEN], &[Start("Stress")])),
        (&["Iambic", "Iamb", "I"], Implies(&[CLOSE], &[End("Stress")])),
    ])).taking("(Trochaic)"),
    built_in("FootNonfinal", &["Foot-Nonfinality"], "foot whose last syllable is stressed", "Tesar & Smolensky 2000", ("(ˈta.ta)(ˌta)", 1), Implies(&[End("Stress"), CLOSE], &[])),
    built_in("Rh-Contour", &["Rhythmic-Contour"], "foot whose last two moras are not strong and then weak", KAGER, ("(ta.ˈta)(ˌtaː.ta)(ta.ˌtaː)(ˌta.ta)", 2), Bans(&[
        &[Both("Stress", "Light"), CLOSE], &[OPEN, Both("Stress", "Heavy"), WEAK, CLOSE], &[OPEN, STRESS, Both("Weak", "Heavy"), CLOSE],
    ])),
    built_in("RhHrm", &["Rhythmic-Harmony", "*HL"], "trochee of a heavy syllable and a light one", PS, ("(ˈtaː.ta)(ˌtaː)(ˌta)", 1), Bans(&[&[OPEN, HEAVY, Both("Weak", "Light"), CLOSE]])),
    built_in("Uneven-Iamb", &[], "foot that is not a light syllable and then a stressed heavy one", KAGER, ("(ta.ˈtaː)(ta.ˌta)(ˌtaː)", 2), Bans(&[&[OPEN, STRESS, Maybe(&WEAK), CLOSE], &[OPEN, HEAVY, SYLLABLE, CLOSE], &[LIGHT, CLOSE]])),
    built_in("NonFinality", &["NonFin", "Nonfinal"], "word whose last syllable is in a foot", PS, ("ta(ˈta.ta)", 1), Variants(&[
        (&["", "Ft"], Implies(&[CLOSE, End("Word")], &[])),
        (&["σ", "stress"], Implies(&[End("Stress"), End("Word")], &[])),
        (&["Main"], Implies(&[End("Main"), End("Word")], &[])),
    ])),
    built_in("NonInitiality", &["NonInitial", "NonInit"], "word whose first syllable is stressed", "Kenstowicz 1994", ("(ˈta.ta)ta", 1), Variants(&[
        (&["", "σ", "stress"], Implies(&[Start("Stress"), Start("Word")], &[])),
        (&["Ft"], Implies(&[OPEN, Start("Word")], &[])),
    ])),
    built_in("WSP", &["Weight-to-Stress"], "unstressed heavy syllable", "Prince 1990", ("(ˈta.tam)taː", 2), Implies(&[Start("Heavy")], &[Start("Stress")])),
    built_in("SWP", &["Stress-to-Weight"], "stressed light syllable", "Prince 1990", ("(ˈta.tam)(ˌtaː)", 1), Implies(&[Start("Stress")], &[Start("Heavy")])),
    built_in("Pk-Prom", &["Peak-Prominence"], "step of weight by which the main stress falls short of the heaviest syllable that Gen builds", PS, ("(ˈta)(ˌtaː)", 1), With(peak_prominence)),
    built_in("*Clash", &["Clash"], "pair of adjacent stressed syllables", KAGER, ("(ta.ˈta)(ˌta.ta)", 1), Implies(&[End("Stress"), Start("Stress")], &[])),
    built_in("*Lapse", &[], "pair of adjacent unstressed syllables", GORDON, ("(ˈta.ta)ta.ta", 2), Implies(&[End("Weak"), Start("Weak")], &[])),
    built_in("*ExtLapse", &["*Extended-Lapse", "*Long-Lapse"], "three adjacent unstressed syllables", GORDON, ("(ˈta.ta)ta.ta", 1), Bans(&[&[WEAK, WEAK, WEAK]])),
    built_in("*Lapse-Left", &[], "word that starts with two unstressed syllables", GORDON, ("ta.ta.ta(ˈta)", 1), Bans(&[&[Start("Word"), WEAK, WEAK]])),
    built_in("*Lapse-Right", &[], "word that ends with two unstressed syllables", GORDON, ("(ˈta.ta)ta.ta", 1), Bans(&[&[WEAK, WEAK, End("Word")]])),
    built_in("*ExtLapse-Right", &["*Extended-Lapse-Right"], "word that ends with three unstressed syllables", GORDON, ("(ˈta.ta)ta", 0), Bans(&[&[WEAK, WEAK, WEAK, End("Word")]])),
    built_in("EndRule-L", &[], "word with a stress before its main one", "McCarthy 2003", ("(ˌta)(ˌta)(ˈta)", 1), Bans(&[&[STRESS, AnyNumber(&Whole("seg")), Whole("Main")]])),
    built_in("EndRule-R", &[], "stress after the main one", "McCarthy 2003", ("(ˈta)(ˌta)ta", 1), Bans(&[&[Whole("Main"), AnyNumber(&Whole("seg")), STRESS]])),
];

fn parse(call: &Call) -> Built {
    if call.at.text().eq_ignore_ascii_case("parse") {
        let help = "write `Parse-σ` for that, or `Parse-seg` for Prince and Smolensky's ban on deletion".to_owned();
        call.doubt("counts syllables outside feet, and not deleted segments", help);
    }
    const INTO_FEET: Build = Implies(&[Start("σ")], &[OPEN, Whole("Ft")]);
    call.build(&Variants(&[(&["", "σ"], INTO_FEET)]))
}

fn has_foot(call: &Call) -> Built {
    call.no_arguments()?;
    Ok(Formula::Procedure(Procedure::word_without(call.tier("Ft")?)))
}

fn peak_prominence(call: &Call) -> Built {
    call.no_arguments()?;
    let mut steps = vec![call.build(&Implies(&[Start("Main")], &[Start("Heavy")]))?];
    if call.scope.layout.prosody.superheavy {
        steps.push(call.scope.primitive_of(vec![call.tier("Main")?.inside()], vec![call.tier("μ3")?.inside()]));
    }
    Ok(Formula::Sum(steps))
}
