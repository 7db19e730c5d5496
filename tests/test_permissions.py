"""Every URL against every role."""

import pytest
from django.urls import URLResolver, get_resolver

from portal.accounts import tokens
from portal.accounts.models import Role
from tests import given
from tests.world import url_of

ROLES = ("nobody", "owner", "rival", "reviewer", "manager", "ncc", "administrator")

# "in" is a redirect to sign in, and "ok" any other answer below 400. A rival is another operator.
TABLE = """
                                                 nobody owner rival reviewer manager ncc administrator
GET  home                                        ok  ok  ok  ok  ok  ok  ok
GET  healthz                                     ok  ok  ok  ok  ok  ok  ok
GET  how_to_apply                                ok  ok  ok  ok  ok  ok  ok
GET  blank_workbook                              ok  ok  ok  ok  ok  ok  ok
GET  blank_text                                  ok  ok  ok  ok  ok  ok  ok
GET  verify:token                                ok  ok  ok  ok  ok  ok  ok
GET  invitation:secret                           ok  ok  ok  ok  ok  ok  ok
GET  schema                                      ok  ok  ok  ok  ok  ok  ok
GET  api_docs                                    ok  ok  ok  ok  ok  ok  ok
POST mail_webhook                                404 404 404 404 404 404 404
POST tracking_webhook                            404 404 404 404 404 404 404
GET  own_name                                    in  ok  ok  ok  ok  ok  ok
GET  account                                     in  ok  ok  ok  ok  ok  ok
POST revoke_token:api_token                      in  ok  404 404 404 404 404
GET  people                                      in  ok  ok  403 ok  403 403
GET  official:official                           in  403 403 403 ok  403 403
POST remove_access:colleague                     in  ok  404 403 ok  403 403
POST restore_access:official                     in  404 404 403 ok  403 403
POST reset_second_factor:official                in  403 403 403 ok  403 403
POST cancel_invitation:invitation                in  ok  404 403 404 403 403
GET  status                                      in  403 403 ok  ok  403 403
GET  dashboard                                   in  403 403 ok  ok  403 403
GET  monthly_report:month,xlsx                   in  403 403 ok  ok  403 403
GET  statistics                                  ok  ok  ok  ok  ok  ok  ok
GET  statistics_json                             ok  ok  ok  ok  ok  ok  ok
GET  search                                      in  ok  ok  ok  ok  ok  ok
GET  organisation:organisation                   in  ok  404 ok  ok  ok  404
GET  metrics                                     403 403 403 403 403 403 403
GET  privacy                                     ok  ok  ok  ok  ok  ok  ok
GET  own_data                                    in  ok  ok  ok  ok  ok  ok
GET  queue                                       in  403 403 ok  ok  403 403
GET  requests                                    in  ok  ok  403 403 403 403
GET  apply                                       in  ok  ok  ok  ok  403 403
GET  point                                       in  ok  ok  ok  ok  403 403
GET  draft_check:draft                           in  ok  404 404 404 403 403
GET  draft_applicant:draft                       in  ok  404 404 404 403 403
GET  draft_devices:draft                         in  ok  404 404 404 403 403
GET  draft_device:draft,one                      in  ok  404 404 404 403 403
GET  draft_delete:draft                          in  ok  404 404 404 403 403
POST draft_remove_device:draft,one               in  ok  404 404 404 403 403
GET  case:open                                   in  ok  404 ok  ok  403 403
GET  version:open,one                            in  ok  404 ok  ok  403 403
GET  notice:granted,notice                       in  ok  404 ok  ok  403 403
GET  letter:granted                              in  ok  404 ok  ok  403 403
GET  archive:granted                             in  ok  404 ok  ok  403 403
GET  withdraw:open                               in  ok  404 ok  ok  403 403
GET  surrender:granted                           in  ok  404 ok  ok  403 403
POST answer:open                                 in  ok  404 ok  ok  403 403
POST correct:open                                in  ok  404 ok  ok  403 403
POST renew:granted                               in  ok  404 ok  ok  403 403
POST change:granted                              in  ok  404 ok  ok  403 403
GET  find_valid:open                             in  403 403 ok  ok  403 403
GET  reject:open                                 in  403 403 ok  ok  403 403
GET  ask:open                                    in  403 403 ok  ok  403 403
GET  notified:open                               in  403 403 ok  ok  403 403
GET  decide:valid                                in  403 403 ok  ok  403 403
POST accept_proposal:valid                       in  403 403 ok  ok  403 403
GET  merge:open                                  in  403 403 ok  ok  403 403
GET  breach:granted                              in  403 403 ok  ok  403 403
GET  write:open                                  in  403 403 ok  ok  403 403
GET  note:open                                   in  403 403 ok  ok  403 403
GET  assign:open                                 in  403 403 ok  ok  403 403
GET  restore:open,one                            in  403 403 ok  ok  403 403
GET  resend:granted,notice                       in  403 403 ok  ok  403 403
POST dismiss_alert:open,alert                    in  403 403 ok  ok  403 403
GET  revoke:granted                              in  403 403 403 ok  403 403
GET  reopen:open                                 in  403 403 403 ok  403 403
GET  grants                                      in  403 403 ok  ok  ok  ok
GET  grant:granted                               in  ok  404 ok  ok  ok  ok
GET  grant_calculation:granted                   in  ok  404 ok  ok  ok  ok
GET  advance_notices                             in  403 403 ok  ok  403 403
GET  new_advance_notice                          in  403 403 ok  ok  403 403
GET  held_mail                                   in  403 403 ok  ok  403 403
GET  upload_mail                                 in  403 403 ok  ok  403 403
GET  incoming:held                               in  404 404 ok  ok  403 403
GET  incoming:filed                              in  ok  404 ok  ok  403 403
GET  original:filed                              in  ok  404 ok  ok  403 403
GET  attachment:filed,one                        in  ok  404 ok  ok  403 403
GET  scan:filed,one,one                          in  ok  404 ok  ok  403 403
GET  attach:held                                 in  403 403 ok  ok  403 403
POST open_case:held                              in  403 403 ok  ok  403 403
POST count_as_answer:filed,open                  in  403 403 ok  ok  403 403
POST dismiss_mail                                in  403 403 ok  ok  403 403
GET  calendar                                    in  403 403 ok  ok  403 403
GET  holiday:holiday                             in  403 403 ok  ok  403 403
POST remove_holiday:holiday                      in  403 403 ok  ok  403 403
GET  policy                                      in  403 403 403 ok  403 403
GET  unlicensed                                  in  403 403 ok  ok  ok  403
GET  registers                                   ok  ok  ok  ok  ok  ok  ok
GET  entries:approvals                           ok  ok  ok  ok  ok  ok  ok
GET  entries:licences                            in  403 403 ok  ok  ok  ok
GET  entries:sites                               in  403 403 ok  ok  ok  ok
GET  entry:approvals,approval                    ok  ok  ok  ok  ok  ok  ok
GET  entry:stations,station                      in  403 403 ok  ok  ok  ok
GET  export:approvals,csv                        ok  ok  ok  ok  ok  ok  ok
GET  export:stations,csv                         in  403 403 ok  ok  ok  ok
GET  features:stations                           in  403 403 ok  ok  ok  ok
GET  register_versions:stations                  in  403 403 ok  ok  ok  ok
GET  register_version:approvals,one              ok  ok  ok  ok  ok  ok  ok
GET  new_entry:licences                          in  403 403 403 403 ok  403
GET  edit_entry:approvals,approval               in  403 403 403 403 ok  403
GET  edit_entry:stations,station                 in  403 403 ok  ok  403 403
GET  remove_entry:stations,station               in  403 403 ok  ok  403 403
GET  imports:approvals                           in  403 403 403 403 ok  403
POST sync_now:stations                           in  403 403 ok  ok  403 403
GET  import:stations,import                      in  403 403 ok  ok  403 403
GET  import:approvals,import                     in  403 403 403 403 404 403
GET  import_columns:stations,import              in  403 403 ok  ok  403 403
GET  import_map:stations,import                  in  403 403 ok  ok  403 403
GET  import_file:stations,import                 in  403 403 ok  ok  403 403
GET  blocks                                      in  403 403 ok  ok  ok  ok
GET  block:approval                              in  403 403 403 403 ok  403
POST lift_block:block                            in  403 403 403 403 ok  403
POST issue_certificate:approval                  in  403 403 403 403 ok  403
GET  certificate:approval                        ok  ok  ok  ok  ok  ok  ok
GET  verify_certificate:certificate              ok  ok  ok  ok  ok  ok  ok
GET  link_licence:licence                        in  403 403 403 403 ok  403
POST unlink_licence:licence,link                 in  403 403 403 403 ok  403
GET  finder                                      ok  ok  ok  ok  ok  ok  ok
GET  finder_result:csv                           ok  ok  ok  ok  ok  ok  ok
GET  finder_batch                                ok  ok  ok  ok  ok  ok  ok
GET  national_map                                ok  ok  ok  ok  ok  ok  ok
GET  contours:channel,kml                        ok  ok  ok  ok  ok  ok  ok
GET  protection_rules                            in  403 403 ok  ok  ok  ok
GET  edit_protection_rules                       in  403 403 403 ok  403 403
GET  calculation_data                            in  403 403 ok  ok  ok  ok
POST withdraw_dataset:one                        in  403 403 403 404 403 403
GET  report_interference                         ok  ok  ok  ok  ok  ok  ok
GET  interference_reports                        in  403 403 ok  ok  403 403
GET  interference_report:report                  in  403 403 ok  ok  403 403
POST paws                                        ok  ok  ok  ok  ok  ok  ok
GET  radios                                      in  ok  ok  ok  ok  ok  403
GET  radio_features                              in  ok  ok  ok  ok  ok  403
GET  export_radios:csv                           in  ok  ok  ok  ok  ok  403
GET  new_radio                                   in  ok  ok  403 403 403 403
GET  upload_radios                               in  ok  ok  403 403 403 403
GET  register_from_grant:granted                 in  ok  404 403 403 403 403
GET  radio:radio                                 in  ok  404 ok  ok  ok  403
GET  edit_radio:radio                            in  ok  404 403 403 403 403
POST resend_link:radio                           in  ok  404 403 403 403 403
POST remove_radio:radio                          in  ok  404 403 403 403 403
POST clear_flags:radio                           in  403 403 ok  ok  ok  403
GET  credentials                                 in  ok  ok  403 403 403 403
POST revoke_credential:credential                in  ok  404 403 403 403 403
GET  confirm_contact:secret                      404 404 404 404 404 404 404
GET  waiting_contacts                            in  403 403 403 403 ok  403
GET  vouch:contact                               in  403 403 403 403 ok  403
GET  directions                                  in  403 403 ok  ok  ok  403
GET  everything                                  in  403 403 ok  ok  ok  403
GET  api-radio-list                              401 ok  ok  ok  ok  ok  403
POST api-radio-list                              401 400 400 403 403 403 403
GET  api-radio-detail:radio                      401 ok  404 ok  ok  ok  403
GET  databases                                   ok  ok  ok  ok  ok  ok  ok
GET  database_listing                            ok  ok  ok  ok  ok  ok  ok
GET  weblist                                     ok  ok  ok  ok  ok  ok  ok
GET  weblist_xml                                 ok  ok  ok  ok  ok  ok  ok
GET  become_administrator                        ok  ok  ok  ok  ok  ok  ok
GET  new_claim                                   ok  ok  ok  ok  ok  ok  ok
GET  claim:claim                                 ok  ok  ok  ok  ok  ok  ok
GET  verify_designation:designation              ok  ok  ok  ok  ok  ok  ok
GET  own_sites                                   403 403 403 403 403 403 403
GET  administrators                              in  403 403 ok  ok  ok  ok
GET  compliance                                  in  403 403 ok  ok  ok  403
GET  apply_as_administrator                      in  403 403 403 403 403 ok
POST propose_built_in                            in  403 403 403 ok  403 403
GET  administrator:database                      in  403 403 ok  ok  ok  404
GET  administrator_document:database,step        in  403 403 ok  ok  ok  404
GET  examination:database,examination            in  403 403 ok  ok  ok  404
GET  duty:database,duty                          in  403 403 ok  ok  ok  404
GET  administrator_action:database,suspend       in  403 403 403 ok  403 404
GET  api-feed                                    401 403 403 403 403 403 403
POST api-feed-held                               401 403 403 403 403 403 403
GET  api-channels                                400 400 400 400 400 400 400
GET  api-approvals-list                          ok  ok  ok  ok  ok  ok  ok
POST api-approvals-list                          401 403 403 403 403 400 403
GET  api-approvals-detail:approval               ok  ok  ok  ok  ok  ok  ok
GET  api-approvals-versions                      ok  ok  ok  ok  ok  ok  ok
GET  api-licences-list                           401 403 403 ok  ok  ok  ok
PUT  api-licences-detail:licence                 401 403 403 403 403 400 403
GET  api-licences-versions                       401 403 403 ok  ok  ok  ok
GET  api-stations-list                           401 403 403 ok  ok  ok  ok
PUT  api-stations-detail:station                 401 403 403 400 400 403 403
GET  api-stations-versions                       401 403 403 ok  ok  ok  ok
POST api-sites-list                              401 403 403 400 400 403 403
GET  api-sites-detail:one                        401 403 403 404 404 404 404
GET  api-sites-versions                          401 403 403 ok  ok  ok  ok
GET  api-block-list                              401 403 403 ok  ok  ok  ok
POST api-block-list                              401 403 403 403 403 400 403
POST api-block-lift:block                        401 403 403 403 403 409 403
GET  api-application-list                        401 ok  ok  ok  ok  403 403
POST api-application-list                        401 400 400 403 403 403 403
GET  api-application-detail:open                 401 ok  404 ok  ok  403 403
GET  api-application-letter:granted              401 ok  404 ok  ok  403 403
POST api-application-answer:open                 401 400 404 403 403 403 403
POST api-application-withdraw:open               401 ok  404 403 403 403 403
"""
ROWS = [line.split() for line in TABLE.strip().splitlines()[1:]]


def names_in(patterns):
    for each in patterns:
        if not isinstance(each, URLResolver):
            yield each.name
        elif str(each.pattern) != "accounts/":  # allauth's pages, which tests/portal/accounts walks through
            yield from names_in(each.url_patterns)


def test_the_table_has_every_url():
    assert {row[1].partition(":")[0] for row in ROWS} == set(names_in(get_resolver().url_patterns))


@pytest.mark.parametrize("role", ROLES)
def test_who_may_open_what(role, world, client, operator, reviewer, manager):
    user = {"nobody": None, "owner": operator, "reviewer": reviewer, "manager": manager}.get(role, ...)
    if user is ...:
        user = given.person(Role.OPERATOR if role == "rival" else role, f"{role}@example.org")
    headers = {"Authorization": f"Bearer {tokens.issue(user, 'test')}"} if user else {}
    if user:
        client.force_login(user)
    expected, seen = {}, {}
    for method, route, *answers in ROWS:
        response = client.generic(method, url_of(route, world), headers=headers)
        asks_to_sign_in = response.get("Location", "").startswith("/accounts/login/")
        seen[method, route] = (
            "in" if asks_to_sign_in else "ok" if response.status_code < 400 else str(response.status_code)
        )
        expected[method, route] = answers[ROLES.index(role)]
    assert seen == expected


def test_a_candidate_has_no_more_access_than_the_public(world, client):
    user = given.person(Role.CANDIDATE, "another@example.org")
    headers = {"Authorization": f"Bearer {tokens.issue(user, 'test')}"}
    client.force_login(user)
    opened = [
        route
        for method, route, nobody, *_ in ROWS
        if nobody != "ok" and client.generic(method, url_of(route, world), headers=headers).status_code < 400
    ]
    assert opened == ["own_name", "account", "search", "own_data", "administrators", "apply_as_administrator"]


def test_nothing_of_the_demo_exists_outside_it(db, client):
    assert [client.get(url).status_code for url in ("/demo/", "/demo/mailbox/")] == [404, 404]
    assert "demo" not in client.get("/").text.lower()
