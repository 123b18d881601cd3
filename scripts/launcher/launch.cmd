@echo off
rem Run launch.py with the first Python that is new enough. PowerShell as it comes refuses
rem a .ps1 script, but runs this. "python" may be only a pointer to the Microsoft Store.
setlocal
set "NEW_ENOUGH=import sys; sys.exit(sys.version_info < (3, 11))"
set "FOUND="
if defined PYTHON call :try "%PYTHON%"
call :try py
call :try python
call :try python3
if not defined FOUND (
    echo rlnet needs Python 3.11 or later. Install it from python.org, or put its path in the variable PYTHON. 1>&2
    exit /b 1
)
"%FOUND%" "%~dp0launch.py" %*
exit /b %errorlevel%

:try
if defined FOUND exit /b
"%~1" -c "%NEW_ENOUGH%" >nul 2>nul
if %errorlevel% equ 0 set "FOUND=%~1"
exit /b
