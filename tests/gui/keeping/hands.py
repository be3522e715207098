from gui.keeping.keeper import Keeper, autosave_lane
from projects.files import open_project, save_project
from projects.project import Project
from tests import hubs


def plant(name="first"):
    return hubs.hub(grid=hubs.connection(2), site=hubs.load(10)).changed(name=name)


def name_in(path):
    return open_project(path).hub.name


def open_saved(operator, path):
    """It opens on the Runs page, which is quick to make."""
    save_project(Project(plant()), path)
    operator.window.files.open(path)
    operator.wait_until(lambda: operator.document)
    operator.window.show_page("runs")
    return path


def rename(operator, name):
    operator.document.edit("Rename", hub=operator.document.hub.changed(name=name))


def wait_for_the_disk(operator):
    operator.wait_until(lambda: not operator.window.files.is_busy and Keeper.of(operator.document).is_idle)
    autosave_lane.submit(int).result()


def run_once(operator):
    """The run's cost."""
    operator.run()
    return operator.document.chosen_run.cost
