cmake_minimum_required(VERSION 3.22)
project(MyTalus LANGUAGES CXX)

find_package(Talus 0.1 REQUIRED)
add_executable(my_talus main.cpp)
target_link_libraries(my_talus PRIVATE Talus::talus)
