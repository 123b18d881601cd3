from tests.support.road_servers import osrm_folder

# osrm-bindings needs Python 3.12. The stand-in's tests run everywhere.
collect_ignore = [] if osrm_folder() else ["test_real_osrm.py"]
