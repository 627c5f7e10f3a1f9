"""The fitting of the priors and the test of evenness, on minutiae drawn from a known model."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

from miseal.cli.commands import priors as command
from miseal.io.images import write_image
from miseal.pipeline.analysis import analyse_files
from miseal.pipeline.fitted_people import fitted_person
from miseal.pipeline.signed import fitted as shipped
from miseal.pipeline.signed.labelling import judged_evidence, signed_pattern
from miseal.prints.synthetic.generator import synthetic_print
from miseal.process.signed.model import SignedPriors, along, basis, bump_centres
from miseal.reading.intake import Intake
from miseal.studies.signed import evenness, prior_fit, unevenness
from miseal.studies.signed.findings import findings
from miseal.studies.signed.signs import COHORT
from miseal.studies.weight import fitting

LAMBDA, AMPLITUDE = 0.035, 0.6
TRUE = SignedPriors(LAMBDA, 1, AMPLITUDE, 1, roughness=0.01, length=10)


@pytest.fixture(scope="module")
def finger():
    return analyse_files("finger", synthetic_print(0, 2).scan.pixels, None, None, Intake())


def drawn(finger, slopes, count, rng):
    """Copies of the print, with minutiae from the signed model on its flow."""
    flow = (evidence := judged_evidence(finger)).flow
    nodes, areas = (pattern := signed_pattern(evidence, 4.5))[1:]
    uneven = np.exp(slopes @ unevenness.traits(flow, pattern)[1])
    random = LAMBDA * uneven / np.average(uneven, weights=areas)
    fields = basis(bump_centres(nodes.places, TRUE.length), nodes, TRUE)
    for _ in range(count):
        pull = AMPLITUDE * along(nodes.expected + rng.standard_normal(len(fields)) @ fields, nodes)
        rates = areas * (random / 2 + np.maximum([pull, -pull], 0))
        back, at = np.divmod(np.arange(rates.size).repeat(rng.poisson(rates).ravel()), len(areas))
        places, angles = nodes.places[at] * flow.spacing, -np.angle(nodes.directions[at])
        marks = {"x": places.real, "y": places.imag, "angle": angles + np.pi * back}
        yield replace(finger, minutiae=pd.DataFrame(marks))


@pytest.mark.slow
def test_known_priors_are_recovered(finger, monkeypatch):
    monkeypatch.setattr(prior_fit, "SEARCH_PRINTS", 14)
    # So few prints tell only distant candidates apart. The search starts from the second.
    monkeypatch.setitem(prior_fit.CANDIDATES, "smoothing", (12.0, 4.5))
    monkeypatch.setitem(prior_fit.CANDIDATES, "roughness", (0.01, 0.15))
    rng = np.random.default_rng(0)
    evidence = {
        str(n): judged_evidence(one) for n, one in enumerate(drawn(finger, [0, 0], 40, rng))
    }
    trials = pd.DataFrame(
        {"a": rng.choice(list(evidence), 4000), "minutia": rng.integers(9, size=4000)}
    )
    trials["same_flow"] = rng.random(len(trials)) < 0.5
    trials["shared"] = trials["same_flow"] & (rng.random(len(trials)) < 0.3)

    found, _ = prior_fit.fit_settings(evidence, [trials], 0, lambda line: None)
    assert (found.smoothing, found.priors.roughness) == (4.5, 0.01)
    assert found.priors.lambda_mean == pytest.approx(LAMBDA, rel=0.12)
    assert found.priors.amplitude_mean == pytest.approx(AMPLITUDE, rel=0.2)
    assert prior_fit.p_chance(np.zeros((1, 10)), found.chance) == pytest.approx(0.3, abs=0.05)


def test_the_command_fits_and_records_odd_numbered_people_only(tmp_path, monkeypatch, finger):
    members = []
    for index, name in enumerate(["00102", "00302", "00402", "00303"]):
        write_image(image := tmp_path / f"{name}.png", synthetic_print(0, index).scan)
        known = {"finger": name, "person": name[:3], "dpi": 500, "size": None}
        members.append(SimpleNamespace(name=f"{name}_1", image=image, **known))
    members[-1].image.write_bytes(b"")
    monkeypatch.setattr(fitting, "cohort_prints", lambda *where, results: members)
    monkeypatch.setattr(shipped, "FILE", tmp_path / "priors.json")

    ran = CliRunner().invoke(command.priors, ["--out", str(shipped.FILE)], catch_exceptions=False)
    found = shipped.fitted()
    assert "Left out" in ran.output and found.basis.startswith("2 real prints")
    assert set(found.settings) == {shipped.IMAGE, shipped.TEMPLATE}
    first = analyse_files("first", members[0].image, None, None, Intake())
    assert fitted_person(found.people, first) == "nist-minex-all/001"
    assert fitted_person(found.people, finger) is None, "the even-numbered person's"


def test_the_shipped_priors_know_their_people(real_data):
    def person(name):
        file = real_data / "nist-minex-all" / f"{name}.png"
        return fitted_person(
            shipped.fitted().people, analyse_files(name, file, None, None, Intake())
        )

    assert [int(name[-3:]) % 2 for name in shipped.fitted().people] == [1] * 25
    assert (person("00702_2"), person("00205_1")) == ("nist-minex-all/007", None)


@pytest.mark.parametrize(("slopes", "verdict"), [([0, 0], "No zone"), ([4, 0.8], "No: ")])
def test_unevenness_is_found_only_where_it_is(finger, slopes, verdict, monkeypatch):
    monkeypatch.setattr(evenness, "DRAWS", 10)
    rng = np.random.default_rng(0)
    prints = [evenness.measure(one, rng) for one in drawn(finger, slopes, 30, rng)]
    people = {str(n): str(n) for n in range(len(prints))}
    table = pd.concat(
        evenness.zone_table({n: prints[int(n)][group] for n in people}, people).assign(group=group)
        for group in (COHORT, evenness.SIMULATED)
    )
    assert findings({"study_evenness": table})[0][1].startswith(verdict)
    gains = table[table["measure"] == evenness.GAIN].groupby("group")["value"]
    assert gains.max()[evenness.SIMULATED] < 0.3
    assert gains.min()[COHORT] > 0.3 if any(slopes) else gains.max()[COHORT] < 0.3


def test_shares_are_given_by_any_column():
    sheet = pd.DataFrame({"hand": ["left", "left", "right", None]}, index=list("abcd"))
    p_forced = {"a": [1, 0.5], "b": [0.5, np.nan], "c": [0.2], "d": [0]}
    p_forced = {key: pd.Series(values) for key, values in p_forced.items()}
    table = evenness.shares_by(sheet, p_forced, dict.fromkeys("abcd", "Ann")).set_index("group")
    assert table["value"].to_dict() == pytest.approx({"left": 1 / 3, "right": 0.8})
    assert table["lower"].isna().all(), "one person gives no interval"
