"""The routes of the pages for requests, drafts, grants, mail and rules."""

from django.urls import include, path

from applications.views import actions, case, drafts, grants, guidance, lists, mail, registering, rules

one_case = [
    path("", case.case, name="case"),
    path("versions/<int:number>/", case.version, name="version"),
    path("versions/<int:number>/restore/", actions.Restore.as_view(), name="restore"),
    path("notices/<int:pk>/", case.notice, name="notice"),
    path("notices/<int:pk>/resend/", actions.Resend.as_view(), name="resend"),
    path("grant.pdf", case.letter, name="letter"),
    path("file.zip", case.archive, name="archive"),
    path("valid/", actions.FindValid.as_view(), name="find_valid"),
    path("reject/", actions.Reject.as_view(), name="reject"),
    path("clarify/", actions.Ask.as_view(), name="ask"),
    path("notified/", actions.RecordNotice.as_view(), name="notified"),
    path("channels/", grants.decide, name="decide"),
    path("channels/accept/", grants.accept, name="accept_proposal"),
    path("withdraw/", actions.Withdraw.as_view(), name="withdraw"),
    path("surrender/", actions.Surrender.as_view(), name="surrender"),
    path("revoke/", actions.Revoke.as_view(), name="revoke"),
    path("reopen/", actions.Reopen.as_view(), name="reopen"),
    path("merge/", actions.Merge.as_view(), name="merge"),
    path("breach/", actions.RecordBreach.as_view(), name="breach"),
    path("write/", actions.Write.as_view(), name="write"),
    path("note/", actions.AddNote.as_view(), name="note"),
    path("assign/", actions.Assign.as_view(), name="assign"),
    path("alerts/<slug:alert>/", actions.dismiss_alert, name="dismiss_alert"),
    path("answer/", drafts.start, {"kind": "answer"}, name="answer"),
    path("correct/", drafts.start, {"kind": "correction"}, name="correct"),
    path("renew/", drafts.start, {"kind": "renewal"}, name="renew"),
    path("change/", drafts.start, {"kind": "change"}, name="change"),
]

one_draft = [
    path("", drafts.check, name="draft_check"),
    path("applicant/", drafts.applicant, name="draft_applicant"),
    path("devices/", drafts.devices, name="draft_devices"),
    path("devices/<int:number>/", drafts.device, name="draft_device"),
    path("devices/<int:number>/remove/", drafts.remove_device, name="draft_remove_device"),
    path("delete/", drafts.delete, name="draft_delete"),
]

one_mail = [
    path("", mail.incoming, name="incoming"),
    path("original.eml", mail.original, name="original"),
    path("attachments/<int:number>/", mail.attachment, name="attachment"),
    path("attachments/<int:number>/pages/<int:page>/", mail.scan, name="scan"),
    path("attach/", mail.attach, name="attach"),
    path("answers/<slug:reference>/", mail.count_as_answer, name="count_as_answer"),
    path("open/", mail.open_case, name="open_case"),
]

urlpatterns = [
    path("how-to-apply/", guidance.how_to_apply, name="how_to_apply"),
    path("how-to-apply/request.xlsx", guidance.workbook, name="blank_workbook"),
    path("how-to-apply/request.txt", guidance.plain_text, name="blank_text"),
    path("apply/", drafts.apply, name="apply"),
    path("apply/point/", drafts.point, name="point"),
    path("drafts/<int:pk>/", include(one_draft)),
    path("queue/", lists.queue, name="queue"),
    path("requests/", lists.requests, name="requests"),
    path("requests/<slug:reference>/", include(one_case)),
    path("grants/", lists.grants, name="grants"),
    path("grants/unlicensed/", lists.unlicensed, name="unlicensed"),
    path("grants/<slug:reference>/", grants.grant, name="grant"),
    path("grants/<slug:reference>/calculation/", grants.calculation, name="grant_calculation"),
    path("grants/<slug:reference>/register/", registering.from_grant, name="register_from_grant"),
    path("verify/<slug:token>/", grants.verify, name="verify"),
    path("advance-notices/", grants.advance_notices, name="advance_notices"),
    path("advance-notices/new/", grants.new_advance_notice, name="new_advance_notice"),
    path("mail/", mail.pen, name="held_mail"),
    path("mail/upload/", mail.upload, name="upload_mail"),
    path("mail/dismiss/", mail.dismiss, name="dismiss_mail"),
    path("mail/<int:pk>/", include(one_mail)),
    path("calendar/", rules.calendar, name="calendar"),
    path("calendar/<int:year>/", rules.calendar, name="calendar"),
    path("calendar/holidays/new/", rules.holiday, name="holiday"),
    path("calendar/holidays/<int:pk>/", rules.holiday, name="holiday"),
    path("calendar/holidays/<int:pk>/remove/", rules.remove_holiday, name="remove_holiday"),
    path("rules/", rules.policy, name="policy"),
    path("", include("applications.oversight.urls")),
]
