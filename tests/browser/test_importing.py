"""A manager imports an awkward list of stations, and a visitor asks for a town with a common name."""

LIST = """\
Station,Channel,Latitude,Longitude,ERP (dB(W)),Height (m),Licence expiry
PLATEAU STATE,,,,,,
Invented Ridge,24,9.894444,8.858333,43,120,2020-05-16
KANO STATE,,,,,,
Invented Rock,40,8.498611,11.979722,37,150,2020-05-16
Invented Rock,41,11.979722,8.498611,30,150,2020-05-16
Invented Rock,41,11.979722,8.498611,33,90,2020-05-16
"""


def upload(person, name, text):
    file = {"name": name, "mimeType": "text/csv", "buffer": text.encode()}
    person.page.get_by_label("File", exact=True).set_input_files(file)


def test_a_manager_answers_a_files_questions_and_sees_what_it_would_do(person):
    person.sign_in_as("NBC manager")
    person.open("/registers/stations/imports/")
    upload(person, "stations.csv", LIST)
    person.press("See what it would change")
    person.see("This heading is not understood")
    person.page.get_by_label("Antenna height (above the ground)").check()
    person.press("Read it again")
    person.see("Are latitude and longitude swapped?")
    person.page.get_by_label("Latitude and longitude change places").check()
    person.page.get_by_label("Whichever protects more").check()
    person.press("Read it again")
    person.see("changes free spectrum")
    person.see("On the air today: 3 of 3 stations")
    person.follow("Match the columns")
    person.see("What a field may be worked out from")
    person.page.go_back()
    person.press("Discard")
    person.open("/registers/data/")
    person.see("No place names are loaded")


def test_the_finder_asks_which_place_is_meant(person):
    person.open("/channels/?place=Garki")
    person.see("Which place do you mean?")
    person.page.get_by_role("link", name="Garki, Jigawa", exact=True).click()
    person.see("(Jigawa)")
