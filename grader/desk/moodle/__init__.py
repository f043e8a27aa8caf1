"""The direct connection to Moodle."""

from grader.desk.frame import Button
from grader.desk.moodle import connection_page, moodle_start_page, sync_page
from grader.messages import Message, Remedy

course_pages = [connection_page.blueprint, sync_page.blueprint]
outer_pages = [moodle_start_page.blueprint]
remedies = {
    Remedy.CONNECT_MOODLE: Button(Message("Sign in to Moodle"), "moodle.show_sign_in"),
    Remedy.PAIR_MOODLE: Button(Message("Choose the assignment in Moodle"), "sync.choose_activity"),
    Remedy.TAKE_ROSTER: Button(Message("Take the roster from Moodle"), "moodle.show", "roster"),
    Remedy.OVERWRITE_GRADE: Button(Message("See the grades that are held back"), "sync.show", "held"),
    Remedy.SETTLE_FLAGS: Button(Message("Open the paper"), "paper.show"),
}
