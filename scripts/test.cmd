@echo off
rem Set up what is missing, and run the tests. Arguments go to pytest.
"%~dp0launcher\launch.cmd" test %*
