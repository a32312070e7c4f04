import json

import pytest

from models.synthetic.practice import Practice
from tests.helpers import as_csv


@pytest.fixture(scope="module")
def team(tmp_path_factory):
    """Each file is labelled as a whole. A fast raise stands in for a serve."""
    folder, index = tmp_path_factory.mktemp("team"), ["file,subject,kind"]
    for person in range(3):
        practices = {kind: Practice(person) for kind in ("throw", "serve", "other")}
        for _ in range(4):
            practices["throw"].throw()
            practices["serve"].hold(0.35, 0.3, elevation=170, plane=90).hold(1.5, 1.5)
            practices["other"].hold(0.3, 0.3, elevation=90, flexion=120).hold(1.5, 1.5)
        for kind, practice in practices.items():
            (folder / f"{kind}{person}.csv").write_text(as_csv(practice.record(100)))
            index.append(f"{kind}{person}.csv,p{person},{kind}")
    (folder / "index.csv").write_text("\n".join(index))
    return folder


def test_a_team_trains_on_files_labelled_by_kind(armcoach, team, tmp_path):
    result = armcoach("train", team, "--quick", "--folds", 3, "-o", tmp_path / "a.npz", "--json")
    score = json.loads(result.out)["held_out"][team.name]
    assert (score["true"], score["percent"] >= 90) == (24, True)
    counted = armcoach(
        "analyze", team / "serve0.csv", "--mode", "count", "--model", tmp_path / "a.npz"
    )
    assert counted.out.endswith("0 throws and 4 serves.\n")
    armcoach("train", team, "--quick", "--folds", 0, "-o", tmp_path / "b.npz")
    assert (tmp_path / "a.npz").read_bytes() == (tmp_path / "b.npz").read_bytes()
    assert armcoach("train", team, "-o", tmp_path / "a.npz").status == 2


def test_several_splits_give_a_mean_and_a_range(armcoach, team):
    options = "--quick", "--folds", 2, "--splits", 2, "--method", "paper", "--json"
    score = json.loads(armcoach("train", team, *options).out)["held_out"][team.name]
    spread = score["over_splits"]["percent"]
    assert (score["splits"], score["percent"] in (spread["low"], spread["high"])) == (2, True)
    assert spread["mean"] == pytest.approx((spread["low"] + spread["high"]) / 2, abs=0.06)
    assert armcoach("train", team, "--splits", 2, "--mode", "rehab").status == 2


def test_the_papers_method_reports_a_confusion_matrix_and_agreement(armcoach, team):
    out = armcoach("train", team, "--quick", "--folds", 2, "--method", "paper").out
    assert "true \\ said    throw    serve  neither" in out
    assert "Bland-Altman, throws a file: bias" in out


@pytest.fixture(scope="module")
def clinic(tmp_path_factory):
    folder, index = tmp_path_factory.mktemp("clinic"), ["file,subject"]
    truth = ["file,kind,t,end_t,lift_end_t,lower_start_t,reps"]
    for person in range(4):
        practice = Practice(person).raises(6).rest(6).raises(6, 90).rest(6)
        for kind in ("wash_head", "drink", "high_shelf", "wave", "wash_head"):
            practice.task(kind)
        (folder / f"{person}.csv").write_text(as_csv(practice.record(50)))
        index.append(f"{person}.csv,p{person}")
        columns = truth[0].split(",")[1:]
        truth += [
            ",".join([f"{person}.csv", *(str(row.get(c, "")) for c in columns)])
            for row in practice.truth
        ]
    (folder / "index.csv").write_text("\n".join(index))
    (folder / "truth.csv").write_text("\n".join(truth))
    return folder


def train(armcoach, clinic, *options):
    result = armcoach("train", clinic, "--quick", "--folds", 2, "--json", *options)
    return json.loads(result.out)["held_out"][clinic.name]


def test_a_clinic_trains_both_rehab_models(armcoach, clinic):
    sets = train(armcoach, clinic, "--mode", "rehab", "--together", "p0+p3")
    assert (sets["sets"], sets["named"], sets["reps_within_1"]) == (8, 8, 8)
    assert train(armcoach, clinic, "--mode", "tasks")["f_score"] >= 90


def test_both_papers_chains_compare_their_classifiers(armcoach, clinic):
    burns = train(armcoach, clinic, "--mode", "rehab", "--method", "paper", "--epochs", 0)[
        "classifiers"
    ]
    assert list(burns) == ["random forest", "k-NN, k=1", "k-NN, k=30", "SVC"]
    assert min(burns["SVC"]["people"], burns["SVC"]["temporal"]) > 80
    chang = train(armcoach, clinic, "--mode", "tasks", "--method", "paper")["classifiers"]
    assert list(chang) == ["SVM", "k-NN", "CART"]
    assert chang["SVM"]["dividing_f"] > 70
