"""The commands that change only the wearer's practice."""

from typing import assert_never

from device import commands
from device.daemon.practice.live import LivePractice


def obey(practice: LivePractice, command: commands.PracticeCommand) -> None:
    match command:
        case commands.SetPlayer(name):
            practice.change_player(name)
        case commands.SetProfile(changes):
            practice.change_profile(changes)
        case commands.SetLimit(angle, deg):
            practice.change_limit(angle, deg)
        case commands.SetPlan(plan):
            practice.update(plan=[row.as_stored() for row in plan])
        case commands.SetArm(arm):
            practice.change_arm(arm)
        case commands.SetMode(mode):
            practice.change_mode(mode)
        case commands.SetCeiling(ceiling_deg):
            practice.change(ceiling_deg=ceiling_deg)
        case commands.StartFitCheck():
            practice.redo_fit_check()
        case commands.StartTeaching():
            practice.teach(("throw", ""))
        case commands.TeachExercise(kind):
            practice.teach(("exercise", kind))
        case commands.TeachCounter():
            practice.teach(("counter", ""))
        case commands.UseStandardReference():
            practice.use_reference("")
        case commands.UseStandardExercises():
            practice.forget_model("rehab")
        case commands.ForgetExercise(kind):
            practice.forget_exercise(kind)
        case commands.UseStandardCounter():
            practice.forget_model("count")
        case _:
            assert_never(command)
