"""The functions of Moodle's web service that marking needs."""

import json
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from datetime import datetime
from itertools import groupby
from typing import Any, Self

from grader.messages import Message
from grader.moodle.service.channel import Channel
from grader.moodle.service.refusals import ConnectionFailedError, RefusedError, refusal
from grader.moodle.service.replies import (
    NO_GRADE,
    Account,
    Activity,
    Extension,
    Feedback,
    MoodleCourse,
    OwnDates,
    RemoteFile,
    StoredGrade,
    Submission,
    User,
)
from grader.moodle.service.site import Site

_TOKEN_SCRIPT = "/login/token.php"
_NO_ACCESS = "1"
_HTML = 1
_EVERYBODY = 0
_FEW = 5
# PHP silently drops the files after the twentieth, and the fields after the thousandth.
_FILES_AT_ONCE = 10
_CALLS_AT_ONCE = 100


def check_site(site: Site) -> None:
    """Raises unless this is a Moodle with web services on. No password is sent before that is known."""
    # Old releases do not know the question, and refuse it as a sign-in without a name.
    with closing(Channel(site)) as channel, suppress(RefusedError):
        channel.ask(_TOKEN_SCRIPT, {"appsitecheck": "1"})


def request_token(site: Site, username: str, password: str) -> str:
    check_site(site)
    with closing(Channel(site)) as channel, _understood(site):
        fields = {"username": username, "password": password, "service": "moodle_mobile_app"}
        return str(channel.ask(_TOKEN_SCRIPT, fields)["token"])


class WebService:
    """One instructor's session with one site. Use it in a `with` block."""

    def __init__(self, site: Site, token: str) -> None:
        self.site = site
        self._token = token
        self._channel = Channel(site)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._channel.close()

    def account(self) -> Account:
        with self._reply("core_webservice_get_site_info") as reply:
            return Account.model_validate(reply)

    def courses(self, account: Account) -> list[MoodleCourse]:
        with self._reply("core_enrol_get_users_courses", userid=account.id) as reply:
            return [MoodleCourse.model_validate(course) for course in reply]

    def students(self, course: int) -> list[User]:
        """Those who may submit work, which leaves out teachers and suspended students."""
        options = {
            "withcapability": "mod/assign:submit",
            "onlyactive": 1,
            "userfields": "id,fullname,firstname,lastname,email,idnumber,groups",
        }
        listed = [{"name": name, "value": value} for name, value in options.items()]
        with self._reply("core_enrol_get_enrolled_users", courseid=course, options=listed) as reply:
            return [User.model_validate(user) for user in reply]

    def activities(self, course: int) -> list[Activity]:
        with self._reply("mod_assign_get_assignments", courseids=[course]) as reply:
            if not reply["courses"]:
                raise refusal(self.site, "nopermission")
            return [Activity.model_validate(activity) for activity in reply["courses"][0]["assignments"]]

    def has_rubric(self, activity: Activity) -> bool:
        """A rubric or a marking guide. Moodle tells only those who may edit the course."""
        with self._reply("core_course_get_course_module", cmid=activity.module) as reply:
            return any(area["method"] for area in reply["cm"].get("advancedgrading", []))

    def submissions(self, activity: Activity) -> dict[int, Submission]:
        with self._listing("mod_assign_get_submissions", activity, "submissions") as listed:
            return {found.user: found for found in map(Submission.model_validate, listed)}

    def grades(self, activity: Activity) -> dict[int, StoredGrade]:
        """Those of each student's latest attempt."""
        with self._listing("mod_assign_get_grades", activity, "grades") as listed:
            return {found.user: found for found in map(StoredGrade.model_validate, listed)}

    def extensions(self, activity: Activity) -> dict[int, datetime]:
        with self._listing("mod_assign_get_user_flags", activity, "userflags") as listed:
            return {found.user: found.until for found in map(Extension.model_validate, listed) if found.until}

    def due_dates(self, activity: Activity, users: Sequence[int]) -> Iterator[OwnDates]:
        """With overrides, but not extensions. Whoever has no access to the assignment is left out."""
        waiting = list(users)
        while waiting:
            requests = [
                {
                    "function": "mod_assign_get_participant",
                    "arguments": json.dumps({"assignid": activity.id, "userid": user}),
                }
                for user in waiting[:_CALLS_AT_ONCE]
            ]
            with self._reply("tool_mobile_call_external_functions", requests=requests) as reply:
                answered = [response["data"] for response in reply["responses"] if not response["error"]]
                dates = [OwnDates.model_validate_json(data) for data in answered]
                # Moodle stops at the first call that fails.
                del waiting[: len(reply["responses"]) or len(waiting)]
            yield from dates

    def fixed_in_gradebook(self, course: int, activity: Activity, users: Collection[int]) -> set[int]:
        """Whose grades are locked or overridden there. Empty if the site keeps the gradebook from us."""
        fixed: set[int] = set()
        with suppress(RefusedError):
            # The whole class's report is one request, but a slow one.
            for user in users if len(users) <= _FEW else [_EVERYBODY]:
                with self._reply("gradereport_user_get_grade_items", courseid=course, userid=user) as reply:
                    fixed |= {
                        report["userid"]
                        for report in reply["usergrades"]
                        for item in report["gradeitems"]
                        if item.get("cmid") == activity.module
                        and (item.get("gradeislocked") or item.get("gradeisoverridden"))
                    }
        return fixed.intersection(users)

    def feedback(self, activity: Activity, user: int, attempt: int) -> Feedback:
        """The comment comes as it is stored, so that it can be saved again unharmed."""
        with self._reply(
            "mod_assign_get_submission_status",
            assignid=activity.id,
            userid=user,
            moodlewssettingraw=1,
            moodlewssettingfileurl=0,
        ) as reply:
            for earlier in reply.get("previousattempts", []):
                if earlier["attemptnumber"] == attempt:
                    return Feedback(grade=earlier.get("grade"), plugins=earlier.get("feedbackplugins", []))
            if "feedback" in reply or reply.get("lastattempt", {}).get("gradingstatus") == "notgraded":
                return Feedback.model_validate(reply.get("feedback", {}))
        # Under anonymous marking, a grade without a comment or a file is not shown as feedback.
        return Feedback(grade=self.grades(activity).get(user))

    def download(self, file: RemoteFile) -> bytes:
        return self._channel.fetch(file.url, {"token": self._token}, file.size)

    def upload(self, files: Mapping[tuple[str, str], bytes]) -> int:
        """Puts files, given by folder and name, into a new draft area, and returns its number."""
        area = 0
        for folder, paths in groupby(sorted(files), key=lambda path: path[0]):
            named = [(name, files[folder, name]) for _, name in paths]
            for start in range(0, len(named), _FILES_AT_ONCE):
                area = self._upload(area, folder, named[start : start + _FILES_AT_ONCE])
        return area

    def save(
        self,
        activity: Activity,
        user: int,
        attempt: int,
        *,
        points: float | None,
        comment: str,
        area: int | None,
    ) -> None:
        """The draft `area` replaces all the feedback files. Moodle's reply says nothing of success."""
        # Moodle fails on its database if the comment is left out.
        plugins: dict[str, Any] = {"assignfeedbackcomments_editor": {"text": comment, "format": _HTML}}
        if area is not None:
            plugins["files_filemanager"] = area
        self._call(
            "mod_assign_save_grade",
            assignmentid=activity.id,
            userid=user,
            grade=NO_GRADE if points is None else points,
            attemptnumber=attempt,
            addattempt=0,
            workflowstate="",
            applytoall=0,
            plugindata=plugins,
        )

    def _upload(self, area: int, folder: str, files: Sequence[tuple[str, bytes]]) -> int:
        fields = {"token": self._token, "itemid": str(area), "filepath": folder}
        parts = {f"file_{number}": file for number, file in enumerate(files, start=1)}
        reply = self._channel.ask("/webservice/upload.php", fields, parts)
        with _understood(self.site):
            # A file is there already if the reply to an earlier try was lost.
            taken = [entry for entry in reply if entry.get("errortype") in (None, "filenameexist")]
            if len(taken) != len(files):
                raise RefusedError(Message("The site does not accept files of this size."))
            return area or int(taken[0]["itemid"])

    def _call(self, function: str, **arguments: Any) -> Any:
        fields = {"wstoken": self._token, "wsfunction": function, "moodlewsrestformat": "json"}
        for name, value in arguments.items():
            fields.update(_flattened(name, value))
        return self._channel.ask("/webservice/rest/server.php", fields)

    @contextmanager
    def _reply(self, function: str, **arguments: Any) -> Iterator[Any]:
        reply = self._call(function, **arguments)
        with _understood(self.site):
            yield reply

    @contextmanager
    def _listing(self, function: str, activity: Activity, key: str) -> Iterator[list[Any]]:
        with self._reply(function, assignmentids=[activity.id]) as reply:
            # A refusal comes as an empty list with a warning.
            if any(warning["warningcode"] == _NO_ACCESS for warning in reply.get("warnings", [])):
                raise refusal(self.site, "nopermission")
            yield [entry for found in reply["assignments"] for entry in found[key]]


@contextmanager
def _understood(site: Site) -> Iterator[None]:
    """Around the reading of a reply, which may have any shape."""
    try:
        yield
    except (AttributeError, LookupError, TypeError, ValueError):
        raise ConnectionFailedError(
            Message(
                "Moodle's reply has a form that this program does not know. Exchange files with this site "
                "instead.",
                place=site.url,
            )
        ) from None


def _flattened(name: str, value: Any) -> Iterator[tuple[str, str]]:
    """As PHP reads a form: `options[0][name]`."""
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _flattened(f"{name}[{key}]", item)
    else:
        yield name, str(value)
